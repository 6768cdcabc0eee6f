package org.episweep.solvers.compartment;

import static java.lang.StrictMath.PI;
import static java.lang.StrictMath.cos;
import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.pow;
import static java.lang.StrictMath.sin;
import static java.lang.StrictMath.tanh;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.solvers.compartment.Models.assertRelative;
import static org.episweep.solvers.compartment.Models.at;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A pulse of about a day in a year, on top of a broad season, written in every way that comes to mind. */
class PulseTest {
    private static final String SEASON = "0.24 + 0.1 * sin(2 * pi * t / period) + 3 * ";

    static Stream<Arguments> pulses() {
        DoubleUnaryOperator box = t -> t >= 100 && t < 101 ? 1 : 0;
        DoubleUnaryOperator wave = t -> (1 + cos(2 * PI * (t - 100.3) / 365)) / 2;
        DoubleUnaryOperator tent = t -> Math.max(0, 1 - Math.abs(t - 100.3) / 0.3);
        return Stream.of(
                pulse("steps([100, 101], [1, 0])", box),
                pulse("if(phase >= 100 and phase < 101, 1, 0)", box),
                pulse("(floor(t - 365 * floor(t / 365)) = 100)", box),
                pulse("(abs(phase - 100.5) <= 0.5)", box),
                pulse("(cos(2 * pi * (t - 100.5) / 365) > cos(pi / 365))", box),
                pulse("interpolate([100, 100.3, 100.6], [0, 1, 0])", tent),
                pulse("max(0, 1 - abs(phase - 100.3) / 0.3)", tent),
                pulse("exp(-((phase - 100.3) / 0.2)^2)", t -> exp(-pow((t - 100.3) / 0.2, 2))),
                pulse("0.01 * exp(-((phase - 100.3) / 0.2)^2)", t -> 0.01 * exp(-pow((t - 100.3) / 0.2, 2))),
                pulse("wave^131072", t -> pow(wave.applyAsDouble(t), 131072)),
                pulse("w17", t -> pow(wave.applyAsDouble(t), 131072)),
                pulse("exp(1e5 * (wave - 1))", t -> exp(1e5 * (wave.applyAsDouble(t) - 1))),
                pulse("1 / (1 + 1e6 * (1 - wave))", t -> 1 / (1 + 1e6 * (1 - wave.applyAsDouble(t)))),
                pulse(
                        "(tanh(20 * (phase - 100)) - tanh(20 * (phase - 101))) / 2",
                        t -> (tanh(20 * (t - 100)) - tanh(20 * (t - 101))) / 2),
                pulse(
                        "1 / (1 + exp(40 * (100 - phase))) / (1 + exp(40 * (phase - 101)))",
                        t -> 1 / (1 + exp(40 * (100 - t))) / (1 + exp(40 * (t - 101)))));
    }

    private static Arguments pulse(String formula, DoubleUnaryOperator shape) {
        DoubleUnaryOperator beta = t -> 0.24 + 0.1 * sin(2 * PI * t / 365) + 3 * shape.applyAsDouble(t);
        return Arguments.of(formula, new SeirOracle(beta, 0, 100, 100.3, 100.6, 101, 365));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("pulses")
    void everySolverSeesIt(String formula, SeirOracle oracle) {
        Scenario scenario = at(Models.seir(SEASON + formula));
        FloquetR0.Result threshold = FloquetR0.solve(scenario);
        assertRelative(threshold.growthRate(), oracle.exponent(1), 1e-8);
        // The exponent changes by about 0.1 for each unit of log R0.
        assertThat(oracle.exponent(threshold.r0().orElseThrow())).isCloseTo(0, within(1e-9));
        assertRelative(Models.outbreak(scenario, 0, "I"), oracle.outbreak(), 1e-8);
        double[] expected = oracle.afterOnePeriod();
        double[] state = Models.finalState(scenario, 365);
        for (int i = 0; i < state.length; i++) {
            assertRelative(state[i], expected[i], 1e-7);
        }
        assertRelative(Trajectory.solve(scenario, 365).infections(), expected[4], 1e-7);
    }

    @Test
    void aOneOffPulseIsFoundInACenturyWithoutAPeriod() {
        Scenario scenario = at(Models.parse("""
                compartments: [I]
                infected: [I]
                flows: [{to: I, rate: I * exp(-((t - 20000.1) / 0.3)^2)}]
                initial: {I: 1}
                """));
        assertRelative(Models.finalState(scenario, 36500)[0], exp(0.3 * Math.sqrt(PI)), 1e-8);
    }

    @Test
    void aWeeklyPatternIsFollowedForYearsWithoutAPeriod() {
        Scenario scenario = at(Models.parse("""
                compartments: [I]
                infected: [I]
                flows: [{to: I, rate: "I * if(mod(t, 7) < 5, 0.001, 0)"}]
                initial: {I: 1}
                """));
        assertRelative(Models.finalState(scenario, 7000)[0], exp(5), 1e-8);
    }

    @Test
    void aPulseWhoseWidthDependsOnACompartmentIsFound() {
        Scenario scenario = at(Models.parse("""
                compartments: [W, I]
                infected: [I]
                flows: [{to: I, rate: I * exp(-((t - 200.1) / W)^2)}]
                initial: {W: 0.3, I: 1}
                """));
        assertRelative(Models.finalState(scenario, 365)[1], exp(0.3 * Math.sqrt(PI)), 1e-8);
    }

    @Test
    void aTableOfDailyDataIsFollowedExactly() {
        String days = IntStream.range(0, 365).boxed().toList().toString();
        String values =
                IntStream.range(0, 365).mapToObj(day -> day % 5).toList().toString();
        Scenario scenario = at(Models.sis("0.101 * interpolate(" + days + ", " + values + ") * I / n"), "first", 1e-30);
        assertRelative(Models.r0(scenario), 1.01, 1e-12);
        assertRelative(Models.finalState(scenario, 3650)[1], 1e-30 * exp(7.3), 1e-8);
    }

    @Test
    void stepsAndInterpolateWrapRoundThePeriod() {
        // Before the first time, steps has its last value: 2 for 100 days and 4 for 265.
        assertRelative(Models.r0(at(Models.sis("steps([50, 150], [2, 4]) * I / n"))), 1260.0 / 365 / 0.2, 1e-12);
        assertRelative(Models.r0(at(Models.sis("interpolate([50, 150], [2, 4]) * I / n"))), 3 / 0.2, 1e-12);
        assertRelative(Models.r0(at(Models.sis("interpolate([50], [2]) * I / n"))), 2 / 0.2, 1e-12);
        assertRelative(Models.r0(at(Models.sis("steps([50, 150], [2 * I, 4 * I]) / n"))), 1260.0 / 365 / 0.2, 1e-12);
    }
}
