package org.episweep.solvers.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.episweep.solvers.SolveFailedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReversibleFlowsTest {
    /** Logistic growth of S, beside an infection that never starts. */
    private static final String LOGISTIC = """
            compartments: [S, I]
            infected: [I]
            parameters: {first: 10}
            flows:
              - {to: S, rate: 0.5 * S * (1 - S / 1000), reversible: %s}
              - {from: S, to: I, rate: S * I}
            initial: {S: first}
            """;

    @ParameterizedTest
    @ValueSource(doubles = {10, 5000})
    void logisticGrowthHasItsClosedFormFromBelowAndAbove(double first) {
        double[] last = Models.finalState(Models.at(Models.parse(LOGISTIC.formatted(true)), "first", first), 4);
        Models.assertRelative(last[0], 1000 / (1 + (1000 / first - 1) * Math.exp(-2)), 1e-6);
    }

    @Test
    void aNegativeRateFailsUnlessTheFlowIsReversible() {
        Scenario crowded = Models.at(Models.parse(LOGISTIC.formatted(false)), "first", 5000);
        assertThatThrownBy(() -> Trajectory.solve(crowded, 4))
                .isInstanceOf(SolveFailedException.class)
                .hasMessageContaining("is negative at time 0");
    }

    @Test
    void aFlowBetweenCompartmentsRunsBackwards() {
        Scenario exchange = Models.at(Models.parse("""
                compartments: [A, B, I]
                infected: [I]
                flows: [{from: A, to: B, rate: A - B, reversible: true}, {from: A, to: I, rate: A * I}]
                initial: {A: 0, B: 100}
                """));
        assertThat(Models.finalState(exchange, 1))
                .containsExactly(new double[] {50 - 50 * Math.exp(-2), 50 + 50 * Math.exp(-2), 0}, within(1e-5));
    }
}
