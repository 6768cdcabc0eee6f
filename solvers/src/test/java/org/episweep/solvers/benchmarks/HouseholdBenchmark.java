package org.episweep.solvers.benchmarks;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.episweep.solvers.household.DayNightModel;
import org.episweep.solvers.household.HouseholdSizes;
import org.episweep.solvers.household.Outbreak;
import org.episweep.solvers.household.Stage;
import org.episweep.solvers.household.StagedModel;
import org.episweep.solvers.household.StandardModel;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The cost of one point of each household solver. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@State(Scope.Thread)
public class HouseholdBenchmark {
    private final HouseholdSizes census = HouseholdSizes.ofHouseholds(30, 35, 15, 13, 5, 2);

    @Benchmark
    public Outbreak dayAndNight() {
        return new DayNightModel(census, 0.9, 0.5, 0.2, 0.5).outbreak();
    }

    @Benchmark
    public Outbreak dayAndNightAtSizeThirty() {
        return new DayNightModel(HouseholdSizes.all(30), 0.9, 0.1, 0.2, 0.5).outbreak();
    }

    @Benchmark
    public Outbreak seir() {
        return new StagedModel(census, List.of(Stage.latent(0.5), new Stage(0.2, 0.9, 0.5)), 0.5).outbreak();
    }

    @Benchmark
    public StandardModel.Result standard() {
        return new StandardModel(census, 0.45, 0.25, 0.2).outbreak();
    }
}
