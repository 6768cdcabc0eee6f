package org.episweep.solvers.benchmarks;

import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.episweep.solvers.network.Degrees;
import org.episweep.solvers.network.GammaProfile;
import org.episweep.solvers.network.Infectivity;
import org.episweep.solvers.network.NetworkEpidemic;
import org.episweep.solvers.network.NetworkEstimate;
import org.episweep.solvers.network.NetworkOutcome;
import org.episweep.solvers.network.RandomProfile;
import org.episweep.solvers.network.SirProfile;
import org.episweep.solvers.network.StagedProfile;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One point of each kind of network profile. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@State(Scope.Thread)
public class NetworkBenchmark {
    private Degrees degrees = Degrees.poisson(4);
    private Infectivity infectivity = Infectivity.pressure(3);
    private StagedProfile seir = StagedProfile.of(
            new double[] {1, 0}, new double[][] {{0, 0.5}, {0, 0}}, new double[] {0, 0.25}, new double[] {0, 0.2});
    private RandomProfile randomPeriods = RandomProfile.parse("""
            draw:
              latent: {distribution: exponential, mean: 2}
              infectious: {distribution: gamma, shape: 2, mean: 2}
            rate: if(t > latent and t < latent + infectious, 0.6, 0)
            horizon: 60
            """);

    /** The shapes that a gamma profile is timed at. */
    @State(Scope.Thread)
    public static class Shape {
        @Param({"0.1", "5", "10000"})
        public double shape;
    }

    @Benchmark
    public NetworkOutcome gamma(Shape state) {
        return NetworkEpidemic.solve(new GammaProfile(infectivity, state.shape, 1), degrees);
    }

    @Benchmark
    public NetworkOutcome sir() {
        return NetworkEpidemic.solve(new SirProfile(infectivity, 3, 1), degrees);
    }

    @Benchmark
    public NetworkOutcome stages() {
        return NetworkEpidemic.solve(seir, degrees);
    }

    @Benchmark
    public NetworkEstimate tenThousandRandomProfiles() {
        return NetworkEpidemic.estimate(randomPeriods, Map.of(), degrees, 10_000, 0);
    }
}
