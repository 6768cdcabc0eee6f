package org.episweep.solvers.benchmarks;

import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.episweep.solvers.compartment.CompartmentModel;
import org.episweep.solvers.compartment.FloquetR0;
import org.episweep.solvers.compartment.PeriodicOrbit;
import org.episweep.solvers.compartment.Scenario;
import org.episweep.solvers.compartment.SeasonalOutbreak;
import org.episweep.solvers.compartment.Simulation;
import org.episweep.solvers.compartment.Trajectory;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The cost of one point of each compartment solver. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@State(Scope.Thread)
public class CompartmentBenchmark {
    private final Scenario sars = CompartmentModel.bundled("seiqhr").with(Map.of("beta0", 0.3));
    private final Scenario sir = CompartmentModel.bundled("sir")
            .with(Map.of("population", 10_000, "transmission_rate", 2, "recovery_rate", 1, "initial_infected", 10));

    @Benchmark
    public FloquetR0.Result floquetR0() {
        return FloquetR0.solve(sars);
    }

    @Benchmark
    public SeasonalOutbreak.Result seasonalOutbreak() {
        return SeasonalOutbreak.solve(sars, new SeasonalOutbreak.Introduction(3, "E", 1));
    }

    @Benchmark
    public PeriodicOrbit.Result periodicOrbit() {
        return PeriodicOrbit.solve(sars, 8);
    }

    @Benchmark
    public Trajectory.Result trajectoryOfAYear() {
        return Trajectory.solve(sars, 365);
    }

    /** About 1.6 million events. */
    @Benchmark
    public Simulation.Summary gillespie() {
        return Simulation.run(sir, Simulation.Plan.of(100, 200));
    }

    @Benchmark
    public Simulation.Summary seasonalGillespie() {
        return Simulation.run(sars, Simulation.Plan.of(100, 900).stoppingAt(150));
    }
}
