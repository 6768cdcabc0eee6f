package org.episweep.solvers.network;

import static org.episweep.solvers.network.Infectivity.perEdge;
import static org.episweep.solvers.network.Infectivity.pressure;
import static org.episweep.solvers.network.NetworkEpidemic.solve;
import static org.episweep.solvers.network.Outputs.INF;
import static org.episweep.solvers.network.Outputs.assertAgree;
import static org.episweep.solvers.network.Outputs.assertNear;
import static org.episweep.solvers.network.Outputs.chain;
import static org.episweep.solvers.network.Outputs.values;

import java.util.Arrays;
import java.util.List;
import org.episweep.solvers.network.GammaProfile.Total;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Closed forms, and the limits in which two solvers must meet. */
class NetworkLimitsTest {
    private static final Degrees THREE = Degrees.poisson(3);

    @ParameterizedTest
    @CsvSource({"1, 0.1", "1, 2", "2, 0.2", "7, 1.5", "200, 0.05", "200, 3"})
    void anErlangPeriodIsAChainOfEqualStages(int stages, double infectivity) {
        double[] leaving = new double[stages];
        double[] transmission = new double[stages];
        Arrays.fill(leaving, stages / 4.0);
        Arrays.fill(transmission, infectivity / 4);
        assertAgree(
                solve(chain(leaving, transmission), THREE),
                solve(new SirProfile(perEdge(infectivity), stages, 4), THREE),
                1e-10);
    }

    @Test
    void hugeShapesMeetTheirLimits() {
        NetworkOutcome reedFrost = solve(new GammaProfile(pressure(4), INF, 2), THREE);
        assertNear(reedFrost.growthRate(), Math.log(3 * -Math.expm1(-4.0 / 3)) / 2, 1e-14);
        assertAgree(solve(new GammaProfile(pressure(4), 1e20, 2), THREE), reedFrost, 1e-9);
        assertAgree(solve(new BoxProfile(pressure(4), 2, 2 + 1e-10), THREE), reedFrost, 1e-9);
        assertAgree(
                solve(new SirProfile(pressure(4), 1e12, 2), THREE),
                solve(new BoxProfile(pressure(4), 0, 2), THREE),
                1e-10);
    }

    @Test
    void aHugeDegreeIsHomogeneousMixing() {
        Degrees huge = Degrees.poisson(1e11);
        for (Profile profile : List.of(
                new GammaProfile(pressure(2), 0.1, 3),
                new GammaProfile(pressure(2), 5, 3, Total.EXPONENTIAL),
                new BoxProfile(pressure(2), 1, 3),
                new SirProfile(pressure(2), 0.5, 3),
                chain(values(1, 0.5), 0, 1e-11))) {
            NetworkOutcome outcome = solve(profile, huge);
            assertNear(outcome.r0(), 2, 1e-9);
            assertNear(outcome.r0FromGrowth(), 2, 1e-9);
            assertNear(outcome.growthRate(), outcome.growthRateHomogeneous().orElseThrow(), 1e-9);
            assertNear(
                    outcome.generationTime(),
                    outcome.generationTimeHomogeneous().orElseThrow(),
                    1e-9);
            assertNear(outcome.attackRate(), -Math.expm1(-2 * outcome.attackRate()), 1e-9);
        }
    }

    /** For shape 1, first contacts have the transform A exp(-A) Σ Aᵏ / (k! (k + 1 + r)). */
    @ParameterizedTest
    @CsvSource({"0.5, 3", "0.01, 0.5", "6, 0.02", "30, 1.5", "2, 900"})
    void anExponentialShapeSolvesItsSeries(double infectivity, double degree) {
        double growth = solve(new GammaProfile(perEdge(infectivity), 1, 1), Degrees.poisson(degree))
                .growthRate()
                .orElseThrow();
        double transform = 0;
        double term = infectivity * Math.exp(-infectivity);
        for (int k = 0; k < 200; k++) {
            transform += term / (k + 1 + growth);
            term *= infectivity / (k + 1);
        }
        assertNear(degree * transform, 1, 1e-9);
    }

    /** Section 3.3.5 of the paper. */
    @ParameterizedTest
    @CsvSource({"0.25, 0.2, 0.3", "1, 1, 1", "2, 1, 1", "0.5, 3, 0.01"})
    void seirHasThePapersClosedForms(double onset, double recovery, double rate) {
        NetworkOutcome outcome = solve(chain(values(onset, recovery), 0, rate), THREE);
        double sum = rate + recovery + onset;
        double homogeneous = outcome.growthRateHomogeneous().orElseThrow();
        assertNear(outcome.r0(), 3 * rate / (rate + recovery), 1e-14);
        assertNear(outcome.generationTime(), 1 / onset + 1 / (rate + recovery), 1e-14);
        assertNear(outcome.growthRate(), (Math.sqrt(sum * sum + 4 * onset * (2 * rate - recovery)) - sum) / 2, 1e-12);
        assertNear(outcome.r0Homogeneous(), (1 + homogeneous / onset) * (1 + homogeneous / recovery), 1e-12);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 3})
    void namedDegreesMatchTheirOwnCounts(double infectivity) {
        Profile profile = new SirProfile(perEdge(infectivity), 2, 1);
        assertAgree(solve(profile, Degrees.regular(3)), solve(profile, Degrees.empirical(0, 0, 0, 1e300)), 1e-12);
        assertAgree(solve(profile, Degrees.geometric(2)), solve(profile, negativeBinomialCounts(1, 2.0 / 3)), 1e-11);
        assertAgree(
                solve(profile, Degrees.negativeBinomial(3, 15)),
                solve(profile, negativeBinomialCounts(0.75, 0.8)),
                1e-11);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 4.5e-16, 1e-12})
    void aVarianceBarelyAboveTheMeanIsPoisson(double excess) {
        Profile profile = new SirProfile(pressure(3), 2, 1);
        assertAgree(solve(profile, Degrees.negativeBinomial(3, 3 + excess)), solve(profile, THREE), 1e-11);
    }

    private static Degrees negativeBinomialCounts(double size, double ratio) {
        double[] counts = new double[400];
        counts[0] = 1;
        for (int degree = 1; degree < counts.length; degree++) {
            counts[degree] = counts[degree - 1] * ratio * (degree - 1 + size) / degree;
        }
        return Degrees.empirical(counts);
    }
}
