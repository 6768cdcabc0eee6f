package org.episweep.jobs.run;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.episweep.jobs.sweep.point.CostTrial;
import org.episweep.schemas.Chunks;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Tally;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChunkSizesTest {

    private static long size(double points, int cores, double seconds, double bytes) {
        return ChunkSizes.choose(
                (long) points,
                cores,
                new CostTrial.Estimate(seconds > 0.5 ? 0 : 30, seconds, points * seconds, bytes, new Tally()));
    }

    @ParameterizedTest
    @CsvSource({"1, 4", "2, 8", "8, 40", "1000, 40"})
    void fortySlowPointsGiveEachCoreSeveralTasks(int cores, int tasks) {
        assertThat(new Chunks(40, size(40, cores, 0.7, 0)).count()).isEqualTo(tasks);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-4, 1e-3})
    void aRunOfTenSecondsWritesAHandfulOfFilesEvenIfTheTrialWasTenTimesSlower(double seconds) {
        assertThat(new Chunks(100_000, size(100_000, 1, seconds, 33)).count()).isBetween(4, 6);
    }

    @Test
    void anInterruptionLosesAtMostAboutAMinute() {
        assertThat(0.01 * (double) size(1e8, 2, 0.01, 33)).isBetween(10.0, 61.0);
    }

    @ParameterizedTest
    @CsvSource({"1, 1e-7", "2, 1e-5", "64, 5e-5", "2000, 1e-6"})
    void aHundredMillionQuickPointsGiveFilesOfTensOfMegabytes(int cores, double seconds) {
        assertThat(33.0 * (double) size(1e8, cores, seconds, 33)).isBetween(2e7, 7e7);
    }

    @Test
    void aSmallSweepThatTheTrialFinishedIsOneFile() {
        assertThat(size(30, 8, 1e-4, 33)).isEqualTo(30);
    }

    @Property(seed = "4")
    void everyCoreGetsWorkWithinTheLimits(
            @ForAll @LongRange(min = 31, max = Limits.POINTS) long points,
            @ForAll @IntRange(min = 1, max = 16) int cores,
            @ForAll @IntRange(min = -7, max = 3) int costPower) {
        Chunks chunks = new Chunks(points, size((double) points, cores, Math.pow(10, costPower), 50));
        assertThat(chunks.count()).isBetween(cores, Limits.CHUNKS);
        assertThat(chunks.endId(chunks.count() - 1)).isEqualTo(points);
    }

    @ParameterizedTest
    @ValueSource(ints = {1000, 10_000, 1_000_000})
    void coresThatAClusterMightGrowToDoNotMakeChunksTiny(int cores) {
        assertThat(new Chunks(200_000, size(200_000, cores, 1e-5, 33)).count()).isLessThanOrEqualTo(64);
        assertThat(1e-3 * (double) size(200_000, cores, 1e-3, 33))
                .as("seconds in a chunk")
                .isBetween(1.0, 2.0);
    }
}
