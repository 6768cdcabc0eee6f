package org.episweep.jobs.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.jobs.Sweeps.numbers;

import java.util.stream.DoubleStream;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.sweep.design.Sweep;
import org.hipparchus.util.FastMath;
import org.junit.jupiter.api.Test;

class BaselineTest {
    private static final String OUTBREAK = """
            solver: simulate
            model:
              compartments: [S, I, R]
              infected: [I]
              parameters: {cut: 0, start: 10}
              flows:
                - {from: S, to: I, rate: 0.5 * (1 - cut * (t >= start)) * S * I / 5000}
                - {from: I, to: R, per_head: 0.2}
              initial: {S: 4950, I: 50}
              outputs: {early: "value_at(I, 10)", late: "value_at(I, 20)"}
            repeat: 20
            baseline: {cut: 0}
            outputs:
              before: baseline(mean_early) - mean_early
              after: baseline(mean_late) - mean_late
            parameters:
              end_time: 20
              replicates: 1
            """;

    @Test
    void outputsReadEachOtherAndComputedParametersFollowTheBaseline() {
        Sweep sweep = Sweeps.toy(
                "parameters: {dose: [1, 2], x: 2 * dose + 1, price: 10}",
                "baseline: {dose: 0}",
                "outputs: {cost: price * extra, extra: square - baseline(square)}");
        assertThat(numbers(sweep, "extra")).containsExactly(8, 24);
        assertThat(numbers(sweep, "cost")).containsExactly(80, 240);
        assertThat(numbers(sweep, "x")).containsExactly(3, 5);
    }

    @Test
    void underTauLeapAPointEqualsItsBaselineUntilThePolicyBegins() {
        Sweep sweep = Sweeps.load(OUTBREAK + "  method: tau-leap\n  time_step: 0.25\n  cut: 0.9");
        assertThat(numbers(sweep, "before")).hasSize(20).containsOnly(0);
        assertThat(DoubleStream.of(numbers(sweep, "after"))).allMatch(averted -> averted > 0);
        assertThat(DoubleStream.of(numbers(sweep, "mean_early")).distinct()).hasSizeGreaterThan(10);
    }

    @Test
    void anEmptyPolicyEqualsItsBaselineUnderGillespie() {
        assertThat(numbers(Sweeps.load(OUTBREAK + "  cut: 0"), "after")).containsOnly(0);
    }

    @Test
    void solveFindsAnOutputThatReadsTheBaselineAndKeepsItsValueThere() {
        Sweep sweep = Sweeps.toy(
                "parameters: {scale_factor: 3}",
                "baseline: {scale_factor: 1}",
                "outputs: {extra: square - baseline(square)}",
                "solve: {for: x, between: [0, 10], until: extra = 32}");
        assertThat(numbers(sweep, "x")).containsExactly(new double[] {4}, within(1e-6));
    }

    /** In the SIR model, r0 is the transmission rate over the recovery rate, and the attack rate z is 1 - exp(-r0 z). */
    @Test
    void eachOfSeveralSolversIsSolvedAtTheBaseline() {
        Sweep sweep = Sweeps.load("""
            solver: [floquet-r0, trajectory]
            model: sir
            parameters: {transmission_rate: [1, 2], recovery_rate: 0.5, end_time: 500, population: 1e9, initial_infected: 1}
            baseline: {transmission_rate: 2}
            outputs: {ratio: r0 / baseline(r0), attack: baseline(infections) / population}
            """);
        assertThat(numbers(sweep, "ratio")).containsExactly(new double[] {0.5, 1}, within(1e-9));
        assertThat(DoubleStream.of(numbers(sweep, "attack")))
                .allSatisfy(z -> assertThat(z)
                        .isCloseTo(1 - FastMath.exp(-4 * z), within(1e-5))
                        .isPositive());
    }

    @Test
    void aBaselineThatIsNotOkSpoilsItsRow() {
        Sweep sweep = Sweeps.toy(
                "parameters: {shift: 5, start: [1, -1], x: start + shift}",
                "baseline: {shift: 0}",
                "outputs: {was: baseline(square)}");
        assertThat(Sweeps.column(sweep, "status")).containsExactly("ok", "invalid");
        assertThat(Sweeps.column(sweep, "message").get(1).toString()).startsWith("in the baseline, ");
    }

    @Test
    void mistakesAreRefused() {
        assertThatThrownBy(() -> Sweeps.toy("parameters: {x: 1}", "outputs: {was: baseline(square)}"))
                .hasMessageContaining("baseline");
        assertThatThrownBy(() -> Sweeps.toy("parameters: {x: 1}", "outputs: {a: b, b: a}"))
                .hasMessageContaining("sweep.yaml:3");
        assertThatThrownBy(() -> Sweeps.toy(
                        "parameters: {x: 1}", "baseline: {scale_factr: 2}", "outputs: {was: baseline(square)}"))
                .hasMessageContaining("scale_factor");
    }
}
