package org.episweep.solvers.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.episweep.solvers.compartment.Models.at;

import java.util.stream.DoubleStream;
import org.episweep.solvers.numerics.random.Moments;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The binomial method and noise in the rates, against closed forms. */
class BinomialAndNoiseTest {
    private static final int RUNS = 20_000;

    private static Moments moments(String model, Simulation.Plan plan, String output) {
        Moments moments = new Moments();
        Simulation.outputs(
                at(Models.parse(model)),
                plan,
                (run, outputs) -> moments.add(outputs.get(output).orElseThrow()));
        return moments;
    }

    private static void assertMoments(Moments found, double mean, double variance) {
        assertThat(found.mean()).isCloseTo(mean, within(4 * Math.sqrt(variance / found.count())));
        assertThat(found.variance()).isCloseTo(variance, withinPercentage(6));
    }

    /** With constant rates per head the scheme is exact, whatever the step. */
    @ParameterizedTest
    @CsvSource({"10, 0.3", "1000, 2", "1e9, 0.7"})
    void competingExitsAreMultinomialAndArrivalsPoisson(double people, double step) {
        String model = """
                compartments: [I, A, B, C]
                infected: [I]
                flows:
                  - {from: I, to: A, per_head: 0.3}
                  - {from: I, to: B, per_head: 0.1}
                  - {to: I, rate: 0 * I}
                  - {to: C, rate: 3 * t}
                initial: {I: %s}
                outputs: {a: final(A), b: final(B), c: final(C)}
                """.formatted(people);
        Simulation.Plan plan = Simulation.Plan.of(RUNS, 2).by(Simulation.Method.BINOMIAL, step);
        double gone = 1 - Math.exp(-0.8);
        assertMoments(moments(model, plan, "a"), people * 0.75 * gone, people * 0.75 * gone * (1 - 0.75 * gone));
        assertMoments(moments(model, plan, "b"), people * 0.25 * gone, people * 0.25 * gone * (1 - 0.25 * gone));
        assertMoments(moments(model, plan, "c"), 6, 6);
    }

    @Test
    void itApproachesGillespieAsTheStepShrinks() {
        Scenario sir = at(Models.parse("""
                compartments: [S, I]
                infected: [I]
                flows: [{from: S, to: I, rate: 1.2 * S * I / 100}, {from: I, per_head: 0.5}]
                initial: {S: 95, I: 5}
                """));
        Simulation.Plan plan = Simulation.Plan.of(RUNS, 4);
        double exact = Simulation.run(sir, plan).meanInfections();
        double[] errors = DoubleStream.of(1, 0.25, 0.02)
                .map(step -> Math.abs(Simulation.run(sir, plan.by(Simulation.Method.BINOMIAL, step))
                                .meanInfections()
                        - exact))
                .toArray();
        // A run's infections have a standard deviation of about 20.
        assertThat(errors[2]).isLessThan(4 * 20 * Math.sqrt(2.0 / RUNS));
        assertThat(errors[0]).isGreaterThan(2 * errors[1]).isGreaterThan(2);
    }

    /** Arrivals at the rate 50 under white noise have the variance 50 t + 50^2 sigma^2 t, and a walk has the variance sigma^2 t. */
    @ParameterizedTest
    @CsvSource({"BINOMIAL, 0.4", "TAU_LEAP, 0.01", "SDE, 1"})
    void eachKindOfNoiseHasItsVariance(Simulation.Method method, double step) {
        String model = """
                groups: {town: [a, b]}
                compartments: [I]
                infected: [I]
                parameters: {sigma: 0.2}
                noise:
                  local: {white: sigma, by: town}
                  drift: {walk: 2 * sigma}
                flows: [{to: I, rate: 50 * local}]
                outputs: {both: final(sum(I)), drift_at_end: final(drift)}
                """;
        Simulation.Plan plan = Simulation.Plan.of(RUNS / 2, 3).by(method, step);
        assertMoments(moments(model, plan, "both"), 2 * 150, 2 * (150 + 2500 * 0.04 * 3));
        assertMoments(moments(model, plan, "drift_at_end"), 0, 0.16 * 3);
    }

    @Test
    void otherSolversTakeTheMeanAndExactMethodsOnlyASizeOfZero() {
        CompartmentModel model = Models.parse("""
                compartments: [S, I]
                infected: [I]
                parameters: {sigma: 0.5}
                noise: {luck: {white: sigma}, drift: {walk: sigma}}
                flows: [{from: S, to: I, rate: luck * exp(drift) * S * I / 100}, {from: I, to: S, per_head: 0.5}]
                initial: {S: 50, I: 50}
                disease_free: {S: 100}
                """);
        assertThat(Models.r0(at(model))).isCloseTo(2, within(1e-9));
        assertThat(Models.finalState(at(model), 5)).containsExactly(new double[] {50, 50}, within(1e-9));
        assertThatThrownBy(() -> Simulation.run(at(model), Simulation.Plan.of(1, 1)))
                .hasMessageContaining("gillespie cannot follow noise");
        assertThatThrownBy(() -> Simulation.run(at(model, "sigma", -1), Simulation.Plan.of(1, 1)))
                .hasMessageContaining("at least 0");
        assertThat(Simulation.run(at(model, "sigma", 0), Simulation.Plan.of(1, 1))
                        .meanInfections())
                .isPositive();
    }
}
