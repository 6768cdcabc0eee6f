package org.episweep.solvers.branching;

import org.episweep.solvers.numerics.Roots;
import org.hipparchus.util.FastMath;

/**
 * How many others a case infects: nobody if it is isolated, and otherwise a negative-binomial number.
 *
 * @param mean of a case that is not isolated
 * @param isolated the share of cases that are
 * @param effective the mean of all cases
 */
record Offspring(double mean, double dispersion, double isolated, double effective) {
    /** Below this, series take the place of differences that would cancel. */
    private static final double SMALL = 0.01;

    static Offspring of(double r0, double dispersion, double populationControl, double individualControl) {
        double mean = r0 * (1 - populationControl);
        double effective = mean * (1 - individualControl);
        // A control of 0.6 against an R0 of 2.5 is meant to hit the threshold, which rounding would miss.
        double rounding = populationControl + individualControl == 0 ? 0 : 2 * Math.ulp(1.0) * Math.min(r0, 1e4);
        return new Offspring(mean, dispersion, individualControl, Math.abs(effective - 1) <= rounding ? 1 : effective);
    }

    /** Less the log of the chance that a case who is not isolated has no offspring of a kind that makes up this share. */
    double hazard(double share) {
        double x = mean * share / dispersion;
        return x < 1e-17 ? mean * share : dispersion * FastMath.log1p(x);
    }

    /** The generating function at 1 - share. */
    double noneOf(double share) {
        return isolated + (1 - isolated) * FastMath.exp(-hazard(share));
    }

    /** The chance that one case's chain never ends. */
    double survival() {
        if (effective <= 1) {
            return 0;
        }
        return excess(1) >= 0 ? 1 : Roots.between(this::excess, 0, 1, Roots.Tolerance.FULL, "the outbreak probability");
    }

    /** One less the mean offspring in a chain that ends. */
    double shortfallGivenEnd(double survival) {
        return survival == 0
                ? 1 - effective
                : -FastMath.expm1(
                        FastMath.log(effective) - hazard(survival) - FastMath.log1p(mean * survival / dispersion));
    }

    /** (1 - g(1 - p)) / p - 1. Dividing removes the root at 0, which the other one nears at the threshold. */
    private double excess(double p) {
        double h = hazard(p);
        if (p == 0 || effective > 2) {
            return p == 0 ? effective - 1 : -(1 - isolated) * FastMath.expm1(-h) / p - 1;
        }
        double x = mean * p / dispersion;
        double repeats = h > SMALL
                ? 1 + FastMath.expm1(-h) / h
                : h / 2 * (1 - h / 3 * (1 - h / 4 * (1 - h / 5 * (1 - h / 6 * (1 - h / 7)))));
        double clumps = x > SMALL
                ? 1 - FastMath.log1p(x) / x
                : x * (0.5 - x * (1.0 / 3 - x * (0.25 - x * (0.2 - x * (1.0 / 6 - x / 7)))));
        return effective - 1 - effective * (repeats + clumps - repeats * clumps);
    }
}
