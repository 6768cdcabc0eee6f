package org.episweep.solvers.network.growth;

import org.episweep.solvers.numerics.Roots;

/**
 * The share that a major outbreak infects. With transmissibility T, the chance x that a given edge brings infection
 * solves x = T (1 - G1(1 - x)), and the share is 1 - G0(1 - x), where G0 and G1 generate the degree and excess degree.
 */
public final class AttackRate {
    private static final Roots.Tolerance TOLERANCE = new Roots.Tolerance(1e-13, Double.MIN_NORMAL);

    private AttackRate() {}

    public static double of(DegreeLaw law, double transmissibility) {
        double r0 = law.excess() * transmissibility;
        if (r0 <= 1) {
            return 0;
        }

        // Dividing by x removes the root at 0, which the other one nears at the threshold.
        double edgeRisk = Roots.between(
                x -> x == 0 ? r0 - 1 : transmissibility / x * law.neighbourRisk(x) - 1,
                0,
                transmissibility,
                TOLERANCE,
                "the attack rate");
        return law.risk(edgeRisk);
    }
}
