package org.episweep.solvers.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.solvers.compartment.Models.SEIQHR;
import static org.episweep.solvers.compartment.Models.SIR;
import static org.episweep.solvers.compartment.Models.assertRelative;
import static org.episweep.solvers.compartment.Models.at;
import static org.episweep.solvers.compartment.Models.outbreak;
import static org.episweep.solvers.compartment.Models.r0;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** R0 against closed forms, and against what the other solvers do on either side of it. */
class ThresholdTest {
    private static final double CRITICAL = 0.08 / 0.682432079229127;

    @Property(seed = "1", tries = 50)
    void withNoForcingR0IsTheNextGenerationValue(
            @ForAll @DoubleRange(min = 0, max = 2) double sigma, @ForAll @DoubleRange(min = 0, max = 2) double phi) {
        double mu = 0.0000351;
        double exposed = 1 / (0.156986 + sigma + mu);
        double infectious = 0.156986 * exposed / (phi + 0.03521 + 0.04227 + mu);
        double quarantined = sigma * exposed / (0.156986 + 0.042553 + mu);
        double isolated = (phi * infectious + 0.156986 * quarantined) / (0.042553 + 0.027855 + mu);
        double expected = 0.088 * (0.25 * exposed + infectious + 0.25 * quarantined + 0.4 * isolated);
        FloquetR0.Result result = FloquetR0.solve(at(SEIQHR, "amplitude", 0, "sigma", sigma, "phi", phi));
        assertRelative(result.r0().orElseThrow(), expected, 1e-8);
        assertRelative(result.r0Averaged().orElseThrow(), expected, 1e-12);
    }

    @Test
    void withOneInfectedCompartmentR0IsTheAveragedValue() {
        FloquetR0.Result result = FloquetR0.solve(at(Models.sis("b * sin(pi * t / period)^2 * I / n")));
        assertRelative(result.r0().orElseThrow(), 0.75, 1e-9);
        assertRelative(result.r0Averaged().orElseThrow(), 0.75, 1e-9);
        assertRelative(result.growthRate(), -0.05, 1e-9);
    }

    @Test
    void whatCountsAsANewInfectionChangesR0ButNotTheGrowthRate() {
        String model = """
                compartments: [E, I]
                infected: [E, I]
                flows:
                  - {to: E, rate: 4 * I}
                  - {from: E, to: I, rate: E, infection: %s}
                  - {from: I, rate: I}
                """;
        FloquetR0.Result usual = FloquetR0.solve(at(Models.parse(model.formatted(false))));
        FloquetR0.Result twoSteps = FloquetR0.solve(at(Models.parse(model.formatted(true))));
        assertRelative(usual.r0().orElseThrow(), 4, 1e-12);
        assertRelative(twoSteps.r0().orElseThrow(), 2, 1e-12);
        assertRelative(usual.growthRate(), 1, 1e-12);
        assertRelative(twoSteps.growthRate(), 1, 1e-12);
    }

    @Test
    void r0IsNullIfNobodyRecoversAndZeroIfNobodyInfects() {
        FloquetR0.Result endless = FloquetR0.solve(at(SIR, "recovery_rate", 0));
        assertThat(endless).isEqualTo(new FloquetR0.Result(OptionalDouble.empty(), OptionalDouble.empty(), 1));
        assertThat(outbreak(at(SIR, "recovery_rate", 0), 0, "I")).isOne();
        assertThat(r0(at(SEIQHR, "beta0", 0))).isZero();
    }

    @Test
    void aLongRunDiesOutJustBelowTheThresholdAndMeetsTheOrbitJustAbove() {
        double[] below = Models.finalState(at(SEIQHR, "beta0", 0.995 * CRITICAL, "initial_infected", 1000), 120_000);
        assertThat(below[2]).isLessThan(1e-12);
        Scenario above = at(SEIQHR, "beta0", 1.005 * CRITICAL);
        List<double[]> section = new ArrayList<>();
        PeriodicOrbit.solve(above, 8, (cycle, counts) -> section.add(counts), null);
        double[] late = Models.finalState(above, 240_000);
        assertThat(section).hasSize(1);
        assertThat(late[2]).isGreaterThan(100);
        for (int i = 0; i < late.length; i++) {
            assertRelative(section.get(0)[i], late[i], 1e-6);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-2, 1e-4, 1e-6})
    void accuracyHoldsNextToTheThreshold(double excess) {
        // Forcing every rate alike only changes the speed of the clock, which leaves the constant model's answers.
        CompartmentModel model = Models.parse("""
                compartments: [S, E, I]
                infected: [E, I]
                period: 10
                parameters: {r: 2}
                define: {pace: 1 + 0.8 * sin(2 * pi * t / period)}
                flows:
                  - {from: S, to: E, rate: pace * r * S * I / 1000}
                  - {from: E, to: I, rate: pace * E}
                  - {from: I, to: S, rate: pace * I}
                initial: {S: 990, I: 10}
                disease_free: {S: 1000}
                """);
        double r = 1 + excess;
        Scenario above = at(model, "r", r);
        assertRelative(FloquetR0.solve(above).growthRate(), (r - 1) / (1 + Math.sqrt(r)), 1e-8);
        assertRelative(outbreak(above, 3, "I"), (r - 1) / r, 1e-8);
        assertRelative(PeriodicOrbit.solve(above, 8).infected().mean(), 1000 * (r - 1) / r, 1e-6);
        assertRelative(outbreak(at(SIR, "recovery_rate", 1, "transmission_rate", r), 0, "I"), (r - 1) / r, 1e-8);

        Scenario below = at(model, "r", 1 - excess);
        PeriodicOrbit.Result healthy = PeriodicOrbit.solve(below, 8);
        assertThat(outbreak(below, 3, "I")).isZero();
        assertThat(healthy.periodMultiple()).hasValue(1);
        assertThat(healthy.infected().maximum()).isZero();
        assertRelative(
                healthy.largestMultiplier().orElseThrow(), StrictMath.exp(10 * (Math.sqrt(1 - excess) - 1)), 1e-8);
    }

    @Test
    void theOrbitGrowsInProportionToTheDistanceFromTheThreshold() {
        double near = PeriodicOrbit.solve(at(SEIQHR, "beta0", (1 + 1e-6) * CRITICAL), 8)
                .infected()
                .mean();
        double twice = PeriodicOrbit.solve(at(SEIQHR, "beta0", (1 + 2e-6) * CRITICAL), 8)
                .infected()
                .mean();
        assertThat(twice / near).isCloseTo(2, within(0.005));
    }

    @Test
    void introductionsAreIndependentAndTheirDateIsPeriodic() {
        Scenario scenario = at(SEIQHR, "beta0", 0.3);
        double one = outbreak(scenario, 3, "E");
        assertRelative(outbreak(scenario, 3 - 12_000, "E"), one, 1e-10);
        assertRelative(outbreak(scenario, -1e-18, "E"), outbreak(scenario, 12, "E"), 1e-10);
        SeasonalOutbreak.Result many = SeasonalOutbreak.solve(scenario, new SeasonalOutbreak.Introduction(3, "E", 50));
        assertRelative(many.extinctionProbability(), StrictMath.pow(1 - one, 50), 1e-10);
    }
}
