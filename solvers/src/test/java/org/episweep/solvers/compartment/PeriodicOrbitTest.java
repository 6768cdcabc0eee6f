package org.episweep.solvers.compartment;

import static java.lang.StrictMath.exp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.episweep.solvers.compartment.Models.SEIQHR;
import static org.episweep.solvers.compartment.Models.SIR;
import static org.episweep.solvers.compartment.Models.assertRelative;
import static org.episweep.solvers.compartment.Models.at;

import java.util.ArrayList;
import java.util.List;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.Results;
import org.episweep.solvers.Solving;
import org.junit.jupiter.api.Test;

class PeriodicOrbitTest {
    /** Births at mu N keep the total, although no flow's two ends show it. */
    private static final CompartmentModel MEASLES = Models.parse("""
            compartments: [S, E, I, R]
            infected: [E, I]
            period: 1
            parameters: {swing: 0.1, mu: 0.02, s: 0.06, i: 0.0001}
            define: {N: S + E + I + R}
            flows:
              - {to: S, rate: mu * N}
              - {from: S, to: E, rate: 1800 * (1 + swing * cos(2 * pi * t)) * S * I / N}
              - {from: E, to: I, rate: 35.84 * E}
              - {from: I, to: R, rate: 100 * I}
              - {from: S, rate: mu * S}
              - {from: E, rate: mu * E}
              - {from: I, rate: mu * I}
              - {from: R, rate: mu * R}
            initial: {S: s, E: i, I: i, R: 1 - s - 2 * i}
            """);

    @Test
    void everyCycleIsTheOneThatALongRunReaches() {
        List<Integer> multiples = new ArrayList<>();
        for (double[] point : new double[][] {{0.05, 1e-4}, {0.2, 1e-4}, {0.26, 1e-4}, {0.1, 1e-8}, {0.1, 3e-6}}) {
            Scenario scenario = at(MEASLES, "swing", point[0], "i", point[1]);
            List<double[]> section = new ArrayList<>();
            PeriodicOrbit.Result orbit = PeriodicOrbit.solve(scenario, 8, (cycle, counts) -> section.add(counts), null);
            double late = Models.finalState(scenario, 1200)[2];
            assertThat(section).anyMatch(state -> Math.abs(state[2] / late - 1) < 1e-6);
            assertRelative(
                    orbit.compartments().values().stream()
                            .mapToDouble(PeriodicOrbit.Range::mean)
                            .sum(),
                    1,
                    1e-9);
            multiples.add(orbit.periodMultiple().orElseThrow());
        }
        assertThat(multiples).startsWith(1, 2);
    }

    @Test
    void chaosHasNoPeriodButStillHasRanges() {
        PeriodicOrbit.Result result = PeriodicOrbit.solve(at(MEASLES, "swing", 0.28), 8);
        assertThat(result.periodMultiple()).isEmpty();
        assertThat(result.largestMultiplier()).isEmpty();
        // Nearly everyone who is born is infected, for 1/35.84 + 1/100 of a year.
        assertRelative(result.infected().mean(), 0.02 * (17.0 / 18) * (1 / 35.84 + 0.01), 0.02);
    }

    @Test
    void aCycleLongerThanAllowedIsNotReported() {
        PeriodicOrbit.Result one = PeriodicOrbit.solve(at(MEASLES, "swing", 0.2), 1);
        assertThat(one.periodMultiple()).isEmpty();
        assertRelative(
                one.infected().maximum(),
                PeriodicOrbit.solve(at(MEASLES, "swing", 0.2), 2).infected().maximum(),
                1e-6);
    }

    @Test
    void anEquilibriumIsACycleOfOneUnitOfTime() {
        PeriodicOrbit.Result result = PeriodicOrbit.solve(at(SIR, "recovery_rate", 0.25, "birth_rate", 0.25), 8);
        assertThat(result.periodMultiple()).hasValue(1);
        assertRelative(result.infected().minimum(), 25, 1e-9);
        assertRelative(result.infected().maximum(), 25, 1e-9);
        // The Jacobian has trace -1/2 and determinant 1/8, so its eigenvalues are (-1 +- i) / 4.
        assertRelative(result.largestMultiplier().orElseThrow(), exp(-0.25), 1e-7);
    }

    @Test
    void anEpidemicWithoutBirthsEndsAtItsFinalSize() {
        PeriodicOrbit.Result result = PeriodicOrbit.solve(at(SIR), 8);
        double left = result.compartments().get("S").mean();
        assertThat(result.infected().maximum()).isZero();
        assertRelative(left, 99 * exp(-2 * (1 - left / 100)), 1e-7);
        assertRelative(result.largestMultiplier().orElseThrow(), exp(left / 100 - 0.5), 1e-7);
    }

    @Test
    void belowTheThresholdTheAttractorIsFreeOfDisease() {
        PeriodicOrbit.Result result = PeriodicOrbit.solve(at(SEIQHR), 8);
        assertThat(result.periodMultiple()).hasValue(1);
        assertThat(result.infected()).isEqualTo(new PeriodicOrbit.Range(0, 0, 0));
        assertRelative(result.compartments().get("S").mean(), 136 / 0.0000351, 1e-9);
        assertRelative(result.largestMultiplier().orElseThrow(), exp(-12 * 0.0000351), 1e-9);
    }

    @Test
    void withNobodyInfectedItStaysSoAndShowsThatItCouldBeInvaded() {
        PeriodicOrbit.Result result = PeriodicOrbit.solve(at(SEIQHR, "beta0", 1, "initial_infected", 0), 8);
        assertThat(result.infected().maximum()).isZero();
        assertRelative(result.largestMultiplier().orElseThrow(), exp(12 * 0.37745122746722193), 1e-7);
    }

    @Test
    void theWeakerOfTwoCompetingStrainsDiesOut() {
        PeriodicOrbit.Result result = PeriodicOrbit.solve(at(Models.parse("""
                compartments: [S, A, B]
                infected: [A, B]
                period: 10
                define: {season: 1 + 0.5 * cos(2 * pi * t / period)}
                flows:
                  - {from: S, to: A, rate: 0.4 * season * S * A}
                  - {from: S, to: B, rate: 0.396 * season * S * B}
                  - {from: A, to: S, rate: 0.2 * A}
                  - {from: B, to: S, rate: 0.2 * B}
                initial: {S: 0.9, A: 0.001, B: 0.099}
                """)), 8);
        assertThat(result.compartments().get("B").maximum()).isZero();
        assertRelative(result.largestMultiplier().orElseThrow(), exp(10 * 0.2 * (0.99 - 1)), 1e-7);
    }

    @Test
    void theStartDecidesBetweenTwoStableStates() {
        // I' = I (I (1 - I) - 0.16) has the equilibria 0, 0.2 and 0.8.
        CompartmentModel model = Models.sis("I^2");
        assertThat(PeriodicOrbit.solve(at(model, "year", 1, "n", 1, "gamma", 0.16, "first", 0.199), 8)
                        .infected()
                        .mean())
                .isZero();
        assertRelative(
                PeriodicOrbit.solve(at(model, "year", 1, "n", 1, "gamma", 0.16, "first", 0.201), 8)
                        .infected()
                        .mean(),
                0.8,
                1e-9);
    }

    @Test
    void aMultiplierCountsTheMomentAtWhichASwitchFlips() {
        // X rises at 2 below 1 and at 1 above, then falls to a third. A change also halves at the switch.
        PeriodicOrbit.Result result = PeriodicOrbit.solve(at(Models.parse("""
                compartments: [X]
                infected: [X]
                period: 2
                flows:
                  - {to: X, rate: "steps([0, 1], [1, 0]) * if(X < 1, 2, 1)"}
                  - {from: X, rate: "steps([0, 1], [0, log(3)]) * X"}
                initial: {X: 0.1}
                """)), 8);
        assertRelative(result.infected().maximum(), 1.8, 1e-6);
        assertRelative(result.largestMultiplier().orElseThrow(), 1.0 / 6, 1e-5);
    }

    @Test
    void theMultiplierDoesNotDependOnWhereThePeriodStarts() {
        // The early stage is brief, so it is quite empty at the start of a period that follows the closed season.
        CompartmentModel model = Models.parse("""
                compartments: [S, Early, I]
                infected: [Early, I]
                period: 20
                parameters: {opening: 0}
                flows:
                  - {from: S, to: Early, rate: "(mod(t - opening, period) < 10) * 0.5 * S * (I + Early)"}
                  - {from: Early, to: I, rate: 200 * Early}
                  - {from: I, to: S, rate: 0.2 * I}
                initial: {S: 0.9, I: 0.1}
                """);
        double multiplier =
                PeriodicOrbit.solve(at(model), 8).largestMultiplier().orElseThrow();
        assertRelative(
                multiplier,
                PeriodicOrbit.solve(at(model, "opening", 15), 8)
                        .largestMultiplier()
                        .orElseThrow(),
                1e-6);
        // Without the early stage it would be exp(-T r), where r = 0.05 is the growth rate of rare infection.
        assertRelative(multiplier, exp(-1), 0.02);
    }

    @Test
    void aCountThatOnlyGrowsIsNoPartOfTheCycle() {
        PeriodicOrbit.Result result = PeriodicOrbit.solve(at(Models.parse("""
                compartments: [I, Cases]
                infected: [I]
                flows:
                  - {to: I, rate: I}
                  - {from: I, to: Cases, rate: I^2 / 50}
                initial: {I: 1}
                """)), 8);
        assertThat(result.periodMultiple()).hasValue(1);
        assertRelative(result.infected().mean(), 50, 1e-8);
    }

    @Test
    void theDetailTablesCoverTheWholeCycle() {
        Results results = Solving.solve(
                Solving.solver("periodic-orbit", Solving.model("periodic-orbit", "models/school-terms.yaml")),
                "swing: 0.25",
                "extremes",
                "section",
                "orbit");
        DetailRows orbit = results.details("orbit").orElseThrow();
        DetailRows section = results.details("section").orElseThrow();
        DetailRows extremes = results.details("extremes").orElseThrow();
        assertThat(orbit.size()).isEqualTo(400);
        assertThat(section.size()).isEqualTo(2);
        assertThat(orbit.number(200, 0)).isEqualTo(365);
        assertThat(orbit.number(200, 3)).isEqualTo(section.number(1, 3));
        assertThat(extremes.text(2, 0)).isEqualTo("I");
        for (int row = 0; row < orbit.size(); row++) {
            assertThat(orbit.number(row, 3)).isBetween(extremes.number(2, 1), extremes.number(2, 2));
        }
    }
}
