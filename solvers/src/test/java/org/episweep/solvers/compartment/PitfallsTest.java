package org.episweep.solvers.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.episweep.schemas.Yaml;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Results;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.Solving;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Models that are natural to write, and on which a solver could give a wrong value that looks right. */
class PitfallsTest {
    private static final String RELAPSE = """
            - {from: S, to: I, rate: 0.08 * S * I / 1000}
            - {from: I, to: R, rate: 0.1 * I}
            - {from: R, to: I, rate: 0.05 * R}
            - {from: R, to: S, rate: 0.05 * R}
            """;
    private static final String BIRTHS = """
            - {from: S, to: I, rate: 0.3 * S * I / (S + I)}
            - {from: I, to: S, rate: 0.1 * I}
            - {to: S, rate: %s * (S + I)}
            - {from: S, rate: 5e-5 * S}
            - {from: I, rate: 5e-5 * I}
            """;
    private static final String PULSE =
            "- {from: S, to: I, rate: 'S * steps([100, 100.25], [0.001, 0])'}\n- {from: I, to: R, rate: 0 * I}";

    private static Results solve(String solver, String infected, String flows, String values) {
        String model = "compartments: [S, I, R]\ninfected: " + infected
                + "\nperiod: 365\ninitial: {S: 1000, I: 1}\ndisease_free: {S: 1000}\nflows:\n" + flows;
        return Solving.solve(Solving.solver(solver, Yaml.parse(model, "m.yaml")), values);
    }

    @ParameterizedTest
    @ValueSource(strings = {"floquet-r0", "seasonal-outbreak"})
    void aCarrierThatIsNotListedAsInfectedIsRefused(String solver) {
        assertThatThrownBy(() -> solve(solver, "[I]", RELAPSE, "")).hasMessageContaining("add R to infected");
    }

    @Test
    void onceListedItsRelapsesCount() {
        // Half of the recovered relapse, so a case has two infectious periods on average.
        assertThat(solve("floquet-r0", "[I, R]", RELAPSE, "").number("r0")).hasValueCloseTo(1.6, within(1e-9));
    }

    @Test
    void seasonalBirthsThatBalanceDeathsOverAYearAreACycle() {
        Results results = solve("floquet-r0", "[I]", BIRTHS.formatted("5e-5 * (1 + 0.2 * cos(2 * pi * t / 365))"), "");
        assertThat(results.number("r0")).hasValueCloseTo(0.3 / 0.10005, within(1e-8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e-2", "1e-5"})
    void aPopulationThatGrowsOrDiesOutIsNamedAsTheCause(String birthRate) {
        assertThatThrownBy(() ->
                        solve("floquet-r0", "[I]", BIRTHS.formatted(birthRate).replace("I / (S + I)", "I / 1000"), ""))
                .isInstanceOf(SolveFailedException.class)
                .hasMessageContaining("grows or dies out");
    }

    @Test
    void theDiscreteChainDoesNotStepOverAPulse() {
        String run = "method: dtmc, replicates: 2000, start_time: 99, end_time: 102, time_step: ";
        assertThatThrownBy(() -> solve("simulate", "[I]", PULSE, run + "1"))
                .isInstanceOf(SolveFailedException.class)
                .hasMessageContaining("shortest pulse");
        assertThat(solve("simulate", "[I]", PULSE, run + "0.01").number("mean_infections"))
                .hasValueCloseTo(0.25, within(0.05));
    }

    /** Three equally weighted nodes of Gauss's rule put the mean of such a season 20% off. */
    @Test
    void theDiscreteChainDoesNotTakeASeasonForAPulse() {
        String season = "- {from: S, to: I, rate: '1e-5 * (1 - 0.95 * cos(2 * pi * t / period)) * S'}";
        assertThat(solve("simulate", "[I]", season, "method: dtmc, replicates: 400, end_time: 365, time_step: 0.5")
                        .number("mean_infections"))
                .hasValueCloseTo(-1000 * Math.expm1(-1e-5 * 365), within(0.35));
    }

    @Test
    void casesThatRoundToNobodyAreNotAnExtinction() {
        String shares =
                "{compartments: [S, I], infected: [I], initial: {S: 0.999, I: 0.001}, flows: [{from: S, to: I, rate: S * I}]}";
        assertThatThrownBy(() -> Solving.solve(
                        Solving.solver("simulate", Yaml.parse(shares, "m.yaml")), "replicates: 1, end_time: 1"))
                .isInstanceOf(InvalidPointException.class)
                .hasMessageContaining("rounds to nobody");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e-2", "1e-5"})
    void suchAPopulationHasAnR0IfItsSizeDoesNotMatter(String birthRate) {
        assertThat(solve("floquet-r0", "[I]", BIRTHS.formatted(birthRate), "").number("r0"))
                .hasValueCloseTo(0.3 / 0.10005, within(1e-8));
    }
}
