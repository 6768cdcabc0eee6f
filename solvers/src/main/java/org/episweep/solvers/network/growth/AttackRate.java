package org.episweep.solvers.network.growth;

import org.episweep.solvers.numerics.Roots;

/**
 * The share of people that a major outbreak infects, by bond percolation (Newman, 2002). With transmissibility T, the
 * chance x that a given edge brings infection solves x = T (1 − G1(1 − x)), and the share is 1 − G0(1 − x). G0 and G1
 * are the generating functions of the degree and of the excess degree.
 */
public final class AttackRate {
    private static final Roots.Tolerance TOLERANCE = new Roots.Tolerance(1e-13, Double.MIN_NORMAL);

    private AttackRate() {}

    /** Returns the attack rate, which is 0 unless R0 is above 1. */
    public static double of(DegreeLaw law, double transmissibility) {
        double r0 = law.excess() * transmissibility;
        if (r0 <= 1) {
            return 0;
        }

        // Dividing by x removes the root at 0, which the wanted root approaches at the threshold.
        double edgeRisk = Roots.between(
                x -> x == 0 ? r0 - 1 : transmissibility / x * law.neighbourRisk(x) - 1,
                0,
                transmissibility,
                TOLERANCE,
                "the attack rate");
        return law.risk(edgeRisk);
    }
}
