package org.episweep.solvers.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.solvers.compartment.Models.at;
import static org.episweep.solvers.compartment.Models.outbreak;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.junit.jupiter.api.Test;

/** Solvers that share no method must agree on models made of awkward parts, or else refuse them. */
class RandomModelsTest {
    private static final List<String> FORCES = List.of(
            "b * I / N",
            "if(I > 0, b * I / N, 0)",
            "if(I >= 1, b * I / N, 0)",
            "b * floor(I) / N",
            "b * (1 - exp(-I / N))",
            "b * (I / N + J / (V + J))",
            "if(N > 0, b * I / N, 0)",
            "b * I / N * max(0, 1 - R / n)",
            "b * I / (N + I)",
            "b * min(I, 1e5) / N");
    private static final List<String> EXTRAS = List.of(
            "{from: I, to: D, rate: 0.03 * I}",
            "{to: D, rate: b * S * I / N}",
            "{from: V, to: J, rate: b * V * J / (V + J)}",
            "{from: R, to: S, rate: 0.001 * R * (1 - S / n)}",
            "{from: I, to: R, rate: 'if(I > 0, 0.1, 0)'}",
            "{from: I, to: R, rate: 'min(0.05 * I, 1e4)'}",
            "{from: E, to: D, rate: 0.1 * E * S / N}",
            "{from: I, to: R, rate: 0.1 * I * I / (S + I)}");

    private static Scenario model(long seed) {
        Random random = new Random(seed);
        String extras = EXTRAS.stream()
                .filter(flow -> random.nextInt(4) == 0)
                .map(flow -> "  - " + flow + "\n")
                .collect(Collectors.joining());
        return at(Models.parse(
                """
        compartments: [S, E, I, R, D, V, J]
        infected: [E, I, J]
        parameters: {n: 1e14, b: %s}
        define: {N: S + E + I + R}
        initial: {S: n, I: 1}
        disease_free: {S: n}
        flows:
          - {from: S, to: E, rate: 'S * (%s)'}
          - {from: E, to: I, rate: E}
          - {from: I, to: R, rate: 0.2 * I}
          - {from: J, rate: J}
        """.formatted(0.55 + 0.5 * random.nextDouble(), FORCES.get(random.nextInt(FORCES.size()))) + extras));
    }

    @Test
    void whatIsAnsweredAgreesWithRunsAndTrajectories() {
        int answered = 0;
        for (long seed = 0; seed < 60; seed++) {
            Scenario model = model(seed);
            double risk;
            double growth;
            try {
                risk = outbreak(model, 0, "I");
                growth = FloquetR0.solve(model).growthRate();
            } catch (SolveFailedException | InvalidPointException refusal) {
                assertThat(refusal).hasMessageContaining("flow");
                continue;
            }
            answered++;
            assertThat(Simulation.run(
                                    model,
                                    Simulation.Plan.of(1500, 1e4).stoppingAt(40).withSeed(seed))
                            .outbreakFraction())
                    .as("seed " + seed)
                    .isCloseTo(risk, within(0.055));
            // By then the mix of cases has settled, and they are still few.
            double early = Math.log(Models.finalState(model, 15)[2] / Models.finalState(model, 12)[2]) / 3;
            assertThat(early).as("seed " + seed).isCloseTo(growth, within(1e-4));
        }
        assertThat(answered).isGreaterThan(25);
    }
}
