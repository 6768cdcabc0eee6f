package org.episweep.solvers.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.solvers.compartment.Models.assertRelative;
import static org.episweep.solvers.compartment.Models.at;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Taylor series method, against closed forms and against Runge-Kutta steps on the same equations. */
class TaylorMethodTest {
    /** A factor that is always 1, but whose kink keeps a model from having a series. */
    private static final String NO_SERIES = " * min(1, 1 + S)";

    private static CompartmentModel model(String force) {
        return Models.parse("""
                groups: {age: [a, b, c]}
                compartments: [S, E, I, R]
                infected: [E, I]
                parameters:
                  n: {by: age, values: [1e4, 3e4, 0]}
                  contacts: {by: [age, age], values: [[1, 0.2, 0.1], [0.3, 0.6, 0], [0, 0.1, 0.3]]}
                  ageing: {by: [age, age], values: [[0, 1, 0], [0, 0, 0], [0, 0, 0]]}
                switches: {closed: {starts: sum(I) > 2000, ends: sum(I) < 500}}
                flows:
                  - {from: S, to: E, rate: "0.6 * (%s) * S"}
                  - {from: E, to: I, per_head: 0.3, stages: 3, name: onsets}
                  - {from: I, to: R, per_head: 0.2}
                  - {from: [S, R], into: {age: ageing}, per_head: 0.001}
                events: [{at: 50, from: S, to: R, share: 0.1}]
                initial: {S: n, I: n / 1000}
                outputs: {cases: final(sum(onsets)), most: peak(sum(I))}
                """.formatted(force));
    }

    private static boolean hasSeries(Scenario scenario) {
        return scenario.whole().model().derived().series(true).isPresent();
    }

    private static double[] values(Scenario scenario) {
        DoubleStream.Builder seen = DoubleStream.builder();
        Trajectory.Result run = Trajectory.solve(
                scenario, 150, 7.3, (time, counts) -> Arrays.stream(counts).forEach(seen));
        Trajectory.outputs(scenario, 150).values().forEach(output -> seen.add(output.orElseThrow()));
        return seen.add(run.peakInfected())
                .add(run.peakTime())
                .add(run.infections())
                .build()
                .toArray();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mix(contacts, I / (S + E + I + R))",
                "mix(contacts * (1 + 0.5 * sin(t / 9)), I) / 2e4",
                "sum(I) / 4e4 * (1 + 0.4 * cos(t / 5 + t^2 / 900))^2",
                "I / (2e4 + I^2 / 100)",
                "I / 2e4 * if(closed, 0.3, 1)",
                "I / 2e4 * if(t >= 20 and t < 45.5, 0.4 + t / 100, 1)",
                "I / 2e4 * if(t = 75, 0, 1)",
                "I / 2e4 * (max(0.5, min(1.2, t / 40)) + abs(sin(t / 11)) / 4)",
                "I / 2e4 * (0.8 + mod(t, 7) / 10 + floor(t / 30) / 8)",
                "I / 2e4 * steps([0, 20, 61], [1, 0.5, 1.3]) * interpolate([10, 40, 90], [1, 1.5, 0.7])"
            })
    void aSeriesAgreesWithRungeKuttaSteps(String force) {
        Scenario bySeries = at(model(force));
        Scenario bySteps = at(model("(" + force + ")" + NO_SERIES));
        assertThat(hasSeries(bySeries)).isTrue();
        assertThat(hasSeries(bySteps)).isFalse();
        double[] want = values(bySteps);
        double[] got = values(bySeries);
        for (int i = 0; i < want.length; i++) {
            assertThat(got[i]).isCloseTo(want[i], within(1e-8 * want[i]));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "I / 2e4 * if(I > 100, 0.5, 1)",
                "I / 2e4 * exp(-I / 500)",
                "I / 2e4 * (1 + tanh(t - 70))",
                "I / 2e4 * (1 - I / 4e4)"
            })
    void equationsThatCouldSurpriseASeriesHaveNone(String force) {
        assertThat(hasSeries(at(model(force)))).isFalse();
    }

    @Test
    void theLogisticCurveIsFollowedThroughItsCentreWhereEveryEvenTermVanishes() {
        Scenario logistic = at(Models.parse("""
                compartments: [S, I]
                infected: [I]
                flows: [{from: S, to: I, rate: S * I}]
                initial: {S: 0.5, I: 0.5}
                """));
        Trajectory.solve(
                logistic, 200, 0.5, (time, counts) -> assertRelative(counts[0], 1 / (1 + StrictMath.exp(time)), 1e-9));
    }

    @Test
    void aGroupThatStartsEmptyMayFill() {
        // Everybody who arrives is susceptible, so the share S / (S + R) starts as 0 / 0 and is 1 just afterwards.
        Scenario filling = at(Models.parse("""
                compartments: [S, I, R, D]
                infected: [I]
                flows:
                  - {to: S, rate: 10}
                  - {from: S, to: R, rate: 2 * S / (S + R)}
                  - {from: S, to: I, rate: S * I}
                initial: {D: 1}
                """));
        assertThat(hasSeries(filling)).isTrue();
        assertRelative(Models.finalState(filling, 30)[0], 250, 1e-8);
    }

    @Test
    void aRateThatIsBrieflyNegativeWithinALongStepIsStillRefused() {
        assertThatThrownBy(() -> values(at(model("I / 2e4 * (1 + 1.1 * cos(t / 4))"))))
                .hasMessageContaining("is negative at time");
    }

    @Test
    void aCrestAndATroughWithinOneStepAreNotMissed() {
        // The series of this cubic is exact, so it takes the whole run in few steps, and rises at both ends of the
        // last.
        Scenario cubic = at(Models.parse("""
                compartments: [S, I]
                infected: [I]
                flows:
                  - {to: I, rate: t^2 + 63}
                  - {from: I, rate: 16 * t}
                initial: {I: 1}
                """));
        Trajectory.Result run = Trajectory.solve(cubic, 9.5);
        assertRelative(run.peakTime(), 7, 1e-8);
        assertRelative(run.peakInfected(), 1 + 343.0 / 3 - 8 * 49 + 63 * 7, 1e-10);
    }
}
