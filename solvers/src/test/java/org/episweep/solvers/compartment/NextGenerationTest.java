package org.episweep.solvers.compartment;

import static org.episweep.solvers.compartment.Models.assertRelative;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.hipparchus.linear.EigenDecompositionNonSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class NextGenerationTest {
    private static final int AGES = 7;

    /** One model serves every point, each of which builds on the work of the one before. */
    @Test
    void r0AndTheGrowthRateAreHipparchussEigenvalues() {
        CompartmentModel model = Models.parse("""
        groups: {age: [a, b, c, d, e, f, g]}
        compartments: [S, E, I]
        infected: [E, I]
        parameters: {beta: 1, onset: 1, relapse: 0, recovery: {by: age}, contacts: {by: [age, age]}}
        flows:
          - {from: S, to: E, rate: "beta * mix(contacts, I) * S"}
          - {from: E, to: I, per_head: onset}
          - {from: I, to: E, per_head: relapse}
          - {from: I, per_head: recovery}
        disease_free: {S: each(1)}
        """);
        Random random = new Random(2);
        double[][] contacts = new double[AGES][AGES];
        double[] recovery = new double[AGES];
        for (int round = 0; round < 200; round++) {
            double apart = round % 3 == 0 ? 0.001 : 1;
            for (int a = 0; a < AGES; a++) {
                recovery[a] = round % 4 < 2 ? random.nextDouble(0.05, 1) : recovery[a];
                for (int b = 0; b < AGES && round % 2 == 0; b++) {
                    contacts[a][b] = random.nextDouble() * (a == b ? 1 : apart);
                }
            }
            double beta = Math.exp(random.nextDouble(-6, 3));
            double onset = Math.exp(random.nextDouble(-3, 2));
            double relapse = round % 5 == 0 ? 0.1 : 0;
            RealMatrix f = MatrixUtils.createRealMatrix(2 * AGES, 2 * AGES);
            RealMatrix v = f.copy();
            for (int a = 0; a < AGES; a++) {
                for (int b = 0; b < AGES; b++) {
                    f.setEntry(a, AGES + b, beta * contacts[a][b]);
                }
                v.setEntry(a, a, onset);
                v.setEntry(AGES + a, a, -onset);
                v.setEntry(a, AGES + a, -relapse);
                v.setEntry(AGES + a, AGES + a, recovery[a] + relapse);
            }
            FloquetR0.Result result = FloquetR0.solve(model.withValues(Map.of(
                    "beta", beta, "onset", onset, "relapse", relapse, "recovery", recovery, "contacts", contacts)));
            assertRelative(
                    result.r0().orElseThrow(),
                    rightmost(f.multiply(MatrixUtils.inverse(v)).getSubMatrix(0, AGES - 1, 0, AGES - 1)),
                    1e-8);
            assertRelative(result.growthRate(), rightmost(f.subtract(v)), 1e-8);
        }
    }

    private static double rightmost(RealMatrix matrix) {
        return Arrays.stream(new EigenDecompositionNonSymmetric(matrix).getEigenvalues())
                .mapToDouble(value -> value.getReal())
                .max()
                .orElseThrow();
    }
}
