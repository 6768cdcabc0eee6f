package org.episweep.solvers.sir;

/**
 * How long the infection of an {@link SirModel} lasts. Both durations are infinite once they pass about 1e280
 * infectious periods, where doubles run out.
 *
 * @param meanDuration the mean time from the start until no case is left
 * @param quasiStationaryInfected the number of cases after a long time, given that there still are some
 * @param quasiStationaryDuration the mean time from that state until no case is left, which is exponential
 */
public record Persistence(
        double meanDuration, CountDistribution quasiStationaryInfected, double quasiStationaryDuration) {}
