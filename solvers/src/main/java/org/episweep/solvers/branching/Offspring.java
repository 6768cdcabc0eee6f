package org.episweep.solvers.branching;

import org.episweep.solvers.numerics.Roots;
import org.hipparchus.util.FastMath;

/**
 * The offspring distribution: a case infects nobody if it is isolated, and otherwise a negative-binomial number.
 *
 * @param mean the mean offspring of a case that is not isolated
 * @param dispersion the negative binomial's k
 * @param isolated the share of cases that are isolated
 * @param effective the mean offspring of all cases, which is the effective reproduction number
 */
record Offspring(double mean, double dispersion, double isolated, double effective) {
    /** Below this argument, Taylor series take the place of differences that would cancel. */
    private static final double SERIES_LIMIT = 0.01;

    /** Applies both kinds of control to R0. An effective mean within rounding of 1 is made exactly 1. */
    static Offspring of(double r0, double dispersion, double populationControl, double individualControl) {
        double mean = r0 * (1 - populationControl);
        double effective = mean * (1 - individualControl);
        // A control of 0.6 against an R0 of 2.5 is meant to hit the threshold, which rounding would miss.
        double rounding = populationControl + individualControl == 0 ? 0 : 2 * Math.ulp(1.0) * Math.min(r0, 1e4);
        return new Offspring(mean, dispersion, individualControl, Math.abs(effective - 1) <= rounding ? 1 : effective);
    }

    /**
     * Returns minus the log of the probability that a case who is not isolated has no marked offspring, if each of its
     * offspring is marked with the probability {@code share}. That is k log(1 + mean × share / k).
     */
    double hazard(double share) {
        double x = mean * share / dispersion;
        return x < 1e-17 ? mean * share : dispersion * FastMath.log1p(x);
    }

    /**
     * Returns g(1 − share), where g is the generating function. That is the probability of no marked offspring, if each
     * is marked with the probability {@code share}.
     */
    double generatingFunctionAtOneMinus(double share) {
        return isolated + (1 - isolated) * FastMath.exp(-hazard(share));
    }

    /** Returns the probability p that one case's chain never ends, which is the largest root of p = 1 − g(1 − p). */
    double survivalProbability() {
        if (effective <= 1) {
            return 0;
        }
        return survivalResidual(1) >= 0
                ? 1
                : Roots.between(this::survivalResidual, 0, 1, Roots.Tolerance.FULL, "the outbreak probability");
    }

    /** Returns 1 minus the mean offspring of a case in a chain that ends, which is 1 − g'(1 − survival). */
    double oneMinusMeanGivenExtinction(double survival) {
        return survival == 0
                ? 1 - effective
                : -FastMath.expm1(
                        FastMath.log(effective) - hazard(survival) - FastMath.log1p(mean * survival / dispersion));
    }

    /**
     * Returns (1 − g(1 − p)) / p − 1, which is 0 at the survival probability. Dividing by p removes the other root, p =
     * 0, which the wanted root approaches at the threshold.
     */
    private double survivalResidual(double p) {
        double h = hazard(p);
        if (p == 0 || effective > 2) {
            return p == 0 ? effective - 1 : -(1 - isolated) * FastMath.expm1(-h) / p - 1;
        }
        double x = mean * p / dispersion;
        double expShortfall = h > SERIES_LIMIT
                ? 1 + FastMath.expm1(-h) / h
                : h / 2 * (1 - h / 3 * (1 - h / 4 * (1 - h / 5 * (1 - h / 6 * (1 - h / 7)))));
        double logShortfall = x > SERIES_LIMIT
                ? 1 - FastMath.log1p(x) / x
                : x * (0.5 - x * (1.0 / 3 - x * (0.25 - x * (0.2 - x * (1.0 / 6 - x / 7)))));
        return effective - 1 - effective * (expShortfall + logShortfall - expShortfall * logShortfall);
    }
}
