package org.episweep.solvers.benchmarks;

import java.util.concurrent.TimeUnit;
import org.episweep.solvers.sir.ClosedEpidemic;
import org.episweep.solvers.sir.FinalSize;
import org.episweep.solvers.sir.Persistence;
import org.episweep.solvers.sir.SirDistribution;
import org.episweep.solvers.sir.SirModel;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;

/** The cost of one point of each stochastic SIR solver. Under -XX:-UseSuperWord, finalSize should slow severalfold. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class StochasticSirBenchmark {
    @Benchmark
    public FinalSize finalSize() {
        return new ClosedEpidemic(100_000, 2).finalSize();
    }

    @Benchmark
    public SirDistribution distribution() {
        return new SirModel(300, 1, 0.25, 0.25, 2).at(20);
    }

    @Benchmark
    public Persistence persistence() {
        return new SirModel(300, 1, 0.25, 0.25, 2).persistence();
    }
}
