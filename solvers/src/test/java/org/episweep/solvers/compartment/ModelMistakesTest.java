package org.episweep.solvers.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.episweep.solvers.compartment.Models.assertRelative;
import static org.episweep.solvers.compartment.Models.at;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Yaml;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Point;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.Solver;
import org.episweep.solvers.Solving;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelMistakesTest {
    static final String SOUND = """
            compartments: [S, I, R]
            infected: [I]
            period: 365
            parameters:
              beta: 0.5
              gamma: 0.2
            define:
              season: 1 + 0.2 * cos(2 * pi * t / 365)
              force: beta * season * I / 1000
            flows:
              - {from: S, to: I, rate: force * S}
              - {from: I, to: R, rate: gamma * I}
            initial: {S: 999, I: 1}
            disease_free: {S: 1000}
            """;
    private static final String SEASON = "1 + 0.2 * cos(2 * pi * t / 365)";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gamma * I | gama * I | 12: unknown name "gama"; did you mean "gamma"?
            1 + 0.2 | force + 0.2 | 8: circular definition: season -> force -> season
            beta: 0.5 | beta: 2 * beta | 5: circular definition: beta -> beta
            to: R | to: Q | 12: unknown compartment "Q"
            infected: [I] | infected: [E] | 2: unknown compartment "E"
            infected: [I] | infected: [I, I] | 2: "I" is listed twice
            infected: [I] | infected: [] | 2: infected is empty
            force * S} | force * S, infection: false} | 10: no flow is a new infection
            gamma * I} | gamma * I, infection: true} | 12: a new infection must flow into an infected compartment
            {S: 1000} | {S: 999, I: 1} | 14: there is infection in the disease-free state: I is 1
            force * S | force * S + 0.1 | 11: there is infection in the disease-free state: flow 1 (S to I) has the rate 0.1
            period: 365 | '' | 11: the rate of flow 1 (S to I) depends on t, so floquet-r0 needs the model's period
            period: 365 | period: 360 | 11: the rate of flow 1 (S to I) does not repeat with the period of 360
            2 * pi | 6.283 | 11: the rate of flow 1 (S to I) does not repeat
            season: 1 | season: exp(-(t - 100)^2) + 1 | 11: the rate of flow 1 (S to I) does not repeat
            season: 1 | season: (t > 3000 and t < 3001) + 1 | 11: the rate of flow 1 (S to I) does not repeat
            period: 365 | period: -1 | 3: the period is -1
            period: 365 | period: season | 3: the period may depend on parameters, but not on t
            season: 1 | season: steps([0, 365], [1, 2]) | 8: the times of steps must rise, from at least 0 to below the period
            season: 1 | season: interpolate([9, 3], [1, 2]) | 8: the times of interpolate must rise
            season: 1 | season: steps([I], [1]) | 8: the times of steps may depend on parameters
            beta: 0.5 | beta: season | 5: a default may read only other parameters
            beta: 0.5 | beta: [1, 2] | 5: the default of beta is a list
            gamma: 0.2 | R: 0.2 | 6: "R" is already a compartment
            gamma: 0.2 | t: 0.2 | 6: "t" is already the time
            gamma: 0.2 | gam-ma: 0.2 | 6: "gam-ma" cannot name a parameter
            from: I, to: R, | '' | 12: a flow needs "from", "to" or both
            to: R | to: I | 12: this flow goes from "I" to itself
            rate: gamma | rat: gamma | 12: unknown key "rat"; did you mean "rate"?
            S: 999 | S: 1000 - I | 13: initial cannot depend on compartments
            disease_free: {S: 1000} | '' | 1: the model needs "disease_free"
            disease_free: | disease-free: | 14: unknown key "disease-free"; did you mean "disease_free"?
            """)
    void aMistakeIsReportedWithItsLine(String right, String wrong, String message) {
        assertThat(SOUND).contains(right);
        assertThatThrownBy(() -> {
                    Solver solver = solver("floquet-r0", SOUND.replace(right, wrong.replace("\\n", "\n")));
                    solver.checkSweep(Point.of(solver.descriptor(), Map.of(), 0));
                })
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("model.yaml:" + message);
    }

    @Test
    void atALaterPointAMistakeMakesTheRowInvalid() {
        Solver solver = solver("periodic-orbit", SOUND.replace("period: 365", "period: 730 * beta"));
        solver.checkSweep(Point.of(solver.descriptor(), Map.of(), 0));
        assertThatThrownBy(() -> Solving.solve(solver, "beta: 0.3"))
                .isInstanceOf(InvalidPointException.class)
                .hasMessageStartingWith("the rate of flow 1 (S to I) does not repeat with the period of 219");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            floquet-r0 | ''
            seasonal-outbreak | ''
            periodic-orbit | ''
            trajectory | end_time: 365
            simulate | end_time: 365, replicates: 20
            simulate | end_time: 365, replicates: 20, method: tau-leap, time_step: 0.1
            """)
    void aRateThatGoesWrongFailsTheRowAndNamesTheFlowAndTheTime(String name, String values) {
        String model = SOUND.replace("to: R", "to: S");
        Solver negative = solver(name, model.replace(SEASON, "if(mod(t, 365) < 100, 1, -1)"));
        assertThatThrownBy(() -> Solving.solve(negative, values))
                .isInstanceOf(SolveFailedException.class)
                .hasMessageMatching("the rate of flow 1 \\(S to I\\) is negative at time 1\\d\\d.*");
        Solver undefined = solver(name, model.replace(SEASON, "sqrt(100 - mod(t, 365))"));
        assertThatThrownBy(() -> Solving.solve(undefined, values))
                .isInstanceOf(SolveFailedException.class)
                .hasMessageMatching("the rate of flow 1 \\(S to I\\) is undefined at time 1\\d\\d.*");
    }

    @Test
    void theGeneratedEventLoopReportsANegativeRate() {
        assertThatThrownBy(() -> Simulation.run(at(Models.SIR, "birth_rate", -0.1), Simulation.Plan.of(1, 10)))
                .hasMessage("the rate of flow 3 (I to S) is negative at time 0");
    }

    @Test
    void aRateThatTurnsNegativeWhileEveryAmountIsPositiveIsReported() {
        for (String rate : new String[] {"10 + k * I", "10 - I", "log(10 / I)"}) {
            Scenario model = at(Models.parse("""
                {compartments: [S, I], infected: [I], parameters: {k: -1}, initial: {S: 1000, I: 1},
                 flows: [{from: S, to: I, rate: 1}, {from: S, rate: '%s'}]}
                """.formatted(rate)));

            assertThatThrownBy(() -> Trajectory.solve(model, 20))
                    .hasMessageContainingAll("flow 2", "is negative at time");
        }
    }

    @Test
    void aFlowThatEmptiesItsSourceFailsUnlessItStops() {
        String model = "{compartments: [S, I], infected: [I], flows: [{from: S, to: I, rate: '%s'}], initial: {S: 10}}";
        assertThatThrownBy(() -> Trajectory.solve(at(Models.parse(model.formatted("2"))), 20))
                .isInstanceOf(SolveFailedException.class)
                .hasMessageStartingWith("flow 1 (S to I) makes S negative by time");
        for (String rate : new String[] {"if(S > 0, 2, 0)", "min(2, 50 * S)", "sqrt(S)"}) {
            assertRelative(
                    Trajectory.solve(at(Models.parse(model.formatted(rate))), 20)
                            .infections(),
                    10,
                    1e-8);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"b * I^0.97 / n", "b * sqrt(I) / n"})
    void aRateWithoutAFiniteSlopeHasNoR0(String force) {
        assertThatThrownBy(() -> Models.r0(at(Models.sis(force))))
                .isInstanceOf(SolveFailedException.class)
                .hasMessageContaining("flow 1 (S to I) is infinite at time 0, per head of I at the disease-free state");
    }

    @Test
    void aSolutionThatExplodesFails() {
        Scenario scenario =
                at(Models.parse("{compartments: [I], infected: [I], flows: [{to: I, rate: I^2}], initial: {I: 1}}"));
        assertThatThrownBy(() -> Trajectory.solve(scenario, 2))
                .isInstanceOf(SolveFailedException.class)
                .hasMessageContaining("past time 1:");
    }

    @Test
    void aSwitchThatChattersFailsAndAGradualOneHoldsTheLevel() {
        assertThatThrownBy(() -> Trajectory.solve(at(Models.sis("if(I < 100, b, 0) * I / n")), 300))
                .isInstanceOf(SolveFailedException.class)
                .hasMessageContaining("make such a switch gradual");
        Scenario gradual = at(Models.sis("b * (1 - tanh(100 * (I - 100))) / 2 * I / n"));
        assertRelative(Models.finalState(gradual, 300)[1], 100, 1e-4);
    }

    @Test
    void runsNeedNoPeriodAndTheirRatesNeedNotRepeat() {
        Scenario lockdown = at(Models.parse(SOUND.replace(SEASON, "steps([0], [1]) * (t < 10)")));
        assertRelative(Trajectory.solve(lockdown, 1000).peakTime(), 10, 1e-12);
    }

    @Test
    void definitionsThatDoubleAtEachLevelStaySmall() {
        String chain = IntStream.rangeClosed(1, 1000)
                .mapToObj(i -> "  d%d: (d%d + d%2$d) / 2\n".formatted(i, i - 1))
                .collect(Collectors.joining());
        String model = SOUND.replace("define:\n", "define:\n" + chain + "  d0: gamma * I\n")
                .replace("rate: gamma * I", "rate: d1000");
        assertRelative(Models.r0(at(Models.parse(model))), 2.5, 1e-9);
    }

    @Test
    void sizesPastTheLimitsAreRefused() {
        String many = IntStream.range(0, 200).mapToObj(i -> "C" + i).collect(Collectors.joining(", "));
        assertThatThrownBy(() -> Models.parse(SOUND.replace("[S, I, R]", "[S, I, R, " + many + "]")))
                .hasMessage("model.yaml:1: compartments has 203 entries, past the limit of 200");
        assertThatThrownBy(() ->
                        Models.parse(SOUND.replace("flows:\n", "flows:\n" + "  - {to: S, rate: 1}\n".repeat(5000))))
                .hasMessage("model.yaml:10: flows has 5,002 entries, past the limit of 5,000");
        String knotted = IntStream.rangeClosed(1, 4000)
                .mapToObj(i -> "  d%d: %s\n".formatted(i, "sin(S * I * ".repeat(10) + "d" + (i - 1) + ")".repeat(10)))
                .collect(Collectors.joining());
        assertThatThrownBy(() -> Models.r0(at(Models.parse(SOUND.replace("define:\n", "define:\n  d0: R\n" + knotted)
                        .replace("gamma * I", "d4000")))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("past the limit of 300,000 operations");
    }

    @Test
    void namesThatAreJavaAreOnlyNames() {
        String model = SOUND.replace("gamma", "class")
                .replace("beta", "out")
                .replace("force", "c")
                .replace("season", "\u03b2");
        assertRelative(Models.r0(at(Models.parse(model), "class", 0.1)), 5, 1e-9);
    }

    @Test
    void theTypedApiChecksNamesAndValues() {
        assertThatThrownBy(() -> at(Models.SIR, "recovery_rte", 1))
                .isInstanceOf(InvalidPointException.class)
                .hasMessageContaining("did you mean \"recovery_rate\"");
        assertThatThrownBy(() -> at(Models.parse(SOUND.replace("beta: 0.5", "beta:"))))
                .hasMessageStartingWith("beta is missing");
        assertThatThrownBy(() -> CompartmentModel.bundled("seirq")).isInstanceOf(InputException.class);
        assertThatThrownBy(() -> Models.outbreak(at(Models.SIR), 0, "S")).hasMessageContaining("must be one of I");
    }

    private static Solver solver(String name, String model) {
        return Solving.solver(name, Yaml.parse(model, "model.yaml"));
    }
}
