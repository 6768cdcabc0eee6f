package org.episweep.solvers.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.solvers.compartment.Models.assertRelative;
import static org.episweep.solvers.compartment.Models.at;
import static org.episweep.solvers.compartment.Models.outbreak;
import static org.episweep.solvers.compartment.Models.r0;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.episweep.schemas.InputException;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.ModelWarnings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ways of writing a model that are common, and that must give the right value or name the trouble. */
class EverydayModelsTest {
    private static final String SEIR = """
        compartments: [S, E, I, R, D]
        infected: [E, I]
        parameters: {n: 5000}
        define: {N: S + E + I + R}
        initial: {S: n - 2, I: 2}
        disease_free: {S: n}
        flows:
          - {from: E, to: I, rate: E / 2}
          - {from: I, to: R, rate: I / 4}
        """;
    private static final String SPREAD = "{from: S, to: E, rate: 0.5 * S * I / N}";

    private static String text(String... flows) {
        return SEIR + Arrays.stream(flows).map(flow -> "  - " + flow + "\n").collect(Collectors.joining());
    }

    private static Scenario seir(String... flows) {
        return at(Models.parse(text(flows)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.9e-4, 1e-4, 1.2e-4})
    void aPopulationThatShrinksOrGrowsKeepsItsR0BesideACountOfDeaths(double births) {
        Scenario model =
                seir(SPREAD, "{to: S, rate: " + births + " * N}", "{from: [S, E, I, R], to: D, per_head: 1e-4}");
        assertRelative(r0(model), 0.5 * 0.5 / 0.5001 / 0.2501, 1e-8);
    }

    @Test
    void aPopulationThatSettlesFarAwayIsNotTakenForTheStatedOne() {
        Scenario model = seir(
                "{from: S, to: E, rate: 1e-4 * S * I}", "{to: S, rate: 0.05}", "{from: [S, E, I, R], per_head: 1e-4}");
        assertThatThrownBy(() -> r0(model))
                .isInstanceOf(SolveFailedException.class)
                .hasMessageContainingAll("5000", "500", "disease_free", "at_time");
        assertRelative(FloquetR0.atTime(model, 0).r0().orElseThrow(), 0.5 * 0.5 / 0.5001 / 0.2501, 1e-10);
    }

    @Test
    void aCountOfDeathsDoesNotHideTheCycle() {
        PeriodicOrbit.Result cycle = PeriodicOrbit.solve(
                seir(SPREAD, "{to: S, rate: 0.01 * n}", "{from: [S, E, I, R], to: D, per_head: 0.01}"), 4);
        assertThat(cycle.periodMultiple()).hasValue(1);
        assertRelative(cycle.compartments().get("S").mean(), 5000 * 0.51 * 0.26 / 0.25, 1e-6);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "if(I >= 1, 0.5 * S * I / N, 0)",
                "0.5 * S * floor(I) / N",
                "0.5 * S * round(I) / N",
                "if(I > 0.5, 0.5, 0) * S * I / N",
                "0.5 * S * max(0, I - 0.5) / N",
                "if(I > 0, 0.5, 0)"
            })
    void aRateThatJumpsBelowOneCaseIsRightOrNamed(String rate) {
        Scenario model = seir("{from: S, to: E, rate: '" + rate + "'}");
        try {
            assertRelative(outbreak(model, 0, "I"), 0.5, 1e-8);
            assertRelative(r0(model), 2, 1e-8);
        } catch (SolveFailedException | InvalidPointException e) {
            assertThat(e).hasMessageContaining("flow 3");
        }
    }

    @Test
    void aSwitchInAModelOfSharesLiesBeyondTheStart() {
        Scenario shares = at(Models.parse(text("{from: S, to: E, rate: 'if(I > 0.01, 0.1, 0.5) * S * I'}")
                .replace("5000", "1")
                .replace("n - 2, I: 2", "0.999, I: 0.001")));
        assertRelative(r0(shares), 2, 1e-9);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        trajectory | {from: S, to: R, rate: 100 * (t == 30)} | only for an instant
        simulate   | {to: D, rate: I / 4}                    | flow 4
        """)
    void whatWouldBeIgnoredIsWarnedOf(String solver, String flow, String warning) {
        Scenario model = seir(SPREAD, flow);
        assertThat(ModelWarnings.of(model.whole(), solver.equals("simulate")))
                .singleElement()
                .asString()
                .contains(warning);
    }

    @Test
    void aModelWithoutInitialCannotBeRun() {
        Scenario model = at(Models.parse(text(SPREAD).replace("initial: {S: n - 2, I: 2}\n", "")));
        assertRelative(r0(model), 2, 1e-9);
        assertThatThrownBy(() -> Trajectory.solve(model, 10)).hasMessageContaining("initial");
        assertThatThrownBy(() -> PeriodicOrbit.solve(model, 1)).hasMessageContaining("initial");
        assertThatThrownBy(() -> Simulation.run(model, Simulation.Plan.of(1, 10)))
                .hasMessageContaining("initial");
    }

    @Test
    void roundingKeepsTheTotal() {
        Scenario model = at(Models.parse(text(SPREAD).replace("S: n - 2, I: 2", "S: 96.5, E: 1.5, I: 1.5, R: 0.5")));
        List<Double> totals = new ArrayList<>();
        Simulation.run(
                model,
                Simulation.Plan.of(1, 1),
                new Simulation.Observers(
                        null,
                        OptionalDouble.of(1),
                        (run, time, counts) -> totals.add(Arrays.stream(counts).sum()),
                        null));
        assertThat(totals).containsExactly(100.0, 100.0);
    }

    @Test
    void aCurveThatOnlyRisesPeaksAtItsEnd() {
        Scenario sis = at(Models.sis("b * I / n"), "b", 2);
        assertThat(Trajectory.solve(sis, 500).peakTime()).isEqualTo(500);
    }

    @Test
    void aRateThatTendsToZeroMayRoundBelowIt() {
        assertRelative(
                Models.finalState(seir(SPREAD, "{to: D, rate: 0.7 * (1 - 3 * D / n) * (1 + D)}"), 3000)[4],
                5000.0 / 3,
                1e-9);
    }

    @Test
    void aCompartmentDrainedByADifferenceCannotKeepItsDigits() {
        Scenario model = seir("{from: S, to: E, rate: 3 * (n - E - I - R) * (I + R) / n}");
        assertThatThrownBy(() -> Trajectory.solve(model, 300))
                .hasMessageContainingAll("flow 3", "subtracts", "I in place of N - S - R");
    }

    @Test
    void aPopulationMayDieOut() {
        Scenario model = at(Models.parse(text(SPREAD, "{from: [S, E, I, R], to: D, per_head: 2}")));
        assertRelative(Models.finalState(model, 2000)[4], 5000, 1e-9);
    }

    @Test
    void dosesStopWhenNobodyIsLeft() {
        Scenario model = at(
                Models.parse(text("{from: S, to: E, rate: 0 * S * I}", "{from: S, to: D, rate: 'if(S > 0, 100, 0)'}")));
        double[] end = Models.finalState(model, 80);
        assertThat(end[0]).isCloseTo(0, within(1e-9));
        assertRelative(end[4], 4998, 1e-9);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        e^(-t)          | exp(
        ln(2)           | log
        pow(I, 2)       | ^
        ifelse(I, 1, 0) | if(
        I > 1 ? 1 : 0   | if(
        """)
    void otherLanguagesSpellingsGetAHint(String factor, String hint) {
        assertThatThrownBy(() -> seir(SPREAD, "{from: R, to: S, rate: 'R * (" + factor + ")'}"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(hint);
    }

    @Test
    void aLockdownIsNotToldToRepeat() {
        Scenario model = seir("{from: S, to: E, rate: 'if(t > 30 and t < 60, 0.1, 0.5) * S * I / N'}");
        assertThatThrownBy(() -> r0(model)).hasMessageContaining("at_time");
        assertRelative(FloquetR0.atTime(model, 40).r0().orElseThrow(), 0.4, 1e-10);
    }
}
