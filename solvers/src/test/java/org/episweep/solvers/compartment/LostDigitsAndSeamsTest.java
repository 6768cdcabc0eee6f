package org.episweep.solvers.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Ordinary ways to write a rate that are hard on floating point or on interval arithmetic. */
class LostDigitsAndSeamsTest {
    private static Scenario endemic(String infection) {
        return Models.at(Models.parse("""
                compartments: [S, I, R]
                infected: [I]
                define: {x: 0.5 * I / 1e6}
                flows:
                  - {to: S, rate: 40}
                  - {from: S, to: I, rate: "%s"}
                  - {from: I, to: R, per_head: 0.2}
                  - {from: [S, I, R], per_head: 4e-5}
                initial: {S: 1e6, I: 10}
                """.formatted(infection)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            S * (1 - 1 / exp(x))                | S * (1 - exp(-x))
            S * (1 - exp(-x / 2) * exp(-x / 2)) | S * (1 - exp(-x))
            S * (1 - exp(-x / 4)^4)             | S * (1 - exp(-x))
            S - S * exp(-x)                     | S * (1 - exp(-x))
            S - S / exp(x)                      | S * (1 - exp(-x))
            S * (1 - 1 / (1 + x))               | S * x / (1 + x)
            """)
    void aForceOfInfectionKeepsItsDigitsInADeepTrough(String written, String exact) {
        Models.assertRelative(
                Trajectory.solve(endemic(written), 20_000).infections(),
                Trajectory.solve(endemic(exact), 20_000).infections(),
                1e-6);
    }

    @Test
    void aRateThatHasLostItsDigitsIsTheOneBlamed() {
        assertThatThrownBy(() -> Trajectory.solve(endemic("S * 2 * (sqrt(1 + x) - 1)"), 20_000))
                .hasMessageContainingAll("flow 2", "subtracts");
    }

    /** Arrivals at a rate that varies with time are Poisson, and the mean is the area under that rate. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            interpolate([3, 4, 6], [0, 10, 2])           | 25
            if(t > 3, 7 * (t - 3) / abs(t - 3), 0)       | 49
            """)
    void gillespieCrossesTheSeamsOfAFormula(String rate, double area) {
        Scenario arrivals =
                Models.at(Models.parse("{compartments: [I], infected: [I], flows: [{to: I, rate: '" + rate + "'}]}"));
        assertThat(Simulation.run(arrivals, Simulation.Plan.of(2000, 10)).meanInfections())
                .isCloseTo(area, within(4 * Math.sqrt(area / 2000)));
    }
}
