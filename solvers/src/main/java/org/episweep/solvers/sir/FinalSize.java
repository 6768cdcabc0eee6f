package org.episweep.solvers.sir;

/**
 * How a {@link ClosedEpidemic} ends.
 *
 * @param distribution the distribution of the number who are ever cases, the first ones included
 * @param meanDuration the mean time until no case is left
 * @param lostProbability all the probability that the cutoff dropped; with it, the distribution sums to 1
 */
public record FinalSize(CountDistribution distribution, double meanDuration, double lostProbability) {}
