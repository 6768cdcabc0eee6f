package org.episweep.solvers.branching;

import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.numerics.Roots;
import org.episweep.solvers.numerics.random.LogMass;
import org.episweep.solvers.numerics.random.StandardNormal;
import org.hipparchus.special.Gamma;
import org.hipparchus.util.FastMath;

/**
 * A chain of transmission in which each case infects a negative-binomial number of others, with mean R0 and variance
 * R0 + R0² / k (Lloyd-Smith and others, 2005; Blumberg and Lloyd-Smith, 2013). Immutable.
 *
 * <p>Results are good to 1e-8 of themselves, next to the threshold too. A value outside its domain throws an {@link
 * InvalidPointException}.
 */
public final class Branching {
    /** Above this dispersion, all cases are equally infectious to the last digit. */
    private static final double POISSON_DISPERSION = 1e30;

    private static final double SHARE_OF_TRANSMISSION = 0.8;
    /** The standard normal quantile that has {@link #SHARE_OF_TRANSMISSION} above it. */
    private static final double NORMAL_QUANTILE = StandardNormal.quantile(1 - SHARE_OF_TRANSMISSION);
    /**
     * Above this shape, the expansion of the gamma quantile is more accurate than a root of the distribution function.
     */
    private static final double LARGE_SHAPE = 1000;

    private final double r0;
    private final double dispersion;
    private final int initialCases;
    private final Offspring offspring;
    /** The probability that the chain from one case never ends. */
    private final double survival;

    private Branching(double r0, double dispersion, int initialCases, Offspring offspring, double survival) {
        this.r0 = r0;
        this.dispersion = dispersion;
        this.initialCases = initialCases;
        this.offspring = offspring;
        this.survival = survival;
    }

    /**
     * A chain from one first case, with no control. A dispersion k of 1 is geometric, and an infinite one is Poisson.
     */
    public static Branching of(double r0, double dispersion) {
        return of(r0, dispersion, 0, 0);
    }

    static Branching of(double r0, double dispersion, double populationControl, double individualControl) {
        InvalidPointException.check(BranchingSolver.R0, r0);
        InvalidPointException.check(BranchingSolver.DISPERSION, dispersion);
        InvalidPointException.check(BranchingSolver.POPULATION_CONTROL, populationControl);
        InvalidPointException.check(BranchingSolver.INDIVIDUAL_CONTROL, individualControl);
        Offspring offspring = Offspring.of(r0, dispersion, populationControl, individualControl);
        return new Branching(r0, dispersion, 1, offspring, offspring.survivalProbability());
    }

    /** Returns a copy that starts from this many first cases. */
    public Branching withInitialCases(int cases) {
        InvalidPointException.check(BranchingSolver.INITIAL_CASES, cases);
        return new Branching(r0, dispersion, cases, offspring, survival);
    }

    /**
     * Returns a copy under control measures, which replace any that this chain has.
     *
     * @param population the share by which every case's mean number of offspring is cut
     * @param individual the share of cases that infect nobody
     */
    public Branching withControl(double population, double individual) {
        return of(r0, dispersion, population, individual).withInitialCases(initialCases);
    }

    /** The mean number that a case infects, under control. */
    public double rEffective() {
        return offspring.effective();
    }

    /** The chance that the chain ends. */
    public double extinctionProbability() {
        return FastMath.exp(logExtinctionProbability());
    }

    /** The chance that the chain never ends, which is exactly 0 up to the threshold. */
    public double outbreakProbability() {
        return 0 - FastMath.expm1(logExtinctionProbability());
    }

    /** The mean size of the chains that end, first cases included. It is infinite at the threshold. */
    public double meanSize() {
        return initialCases / offspring.oneMinusMeanGivenExtinction(survival);
    }

    /** The probability of each total number of cases from 0 to the limit, first cases included. */
    public double[] sizes(int limit) {
        InvalidPointException.check(BranchingSolver.SIZE_LIMIT, limit);
        return ChainSizes.upTo(limit, offspring, initialCases);
    }

    /** For each generation from 0 to the last, the chance that it has no case. The first cases are generation 0. */
    public double[] extinctByGeneration(int last) {
        double[] extinct = new double[last + 1];
        double ofOne = 0;
        for (int generation = 1; generation <= last; generation++) {
            ofOne = offspring.generatingFunctionAtOneMinus(1 - ofOne);
            extinct[generation] = Operator.power(ofOne, initialCases);
        }
        return extinct;
    }

    /**
     * The share of cases, from the most infectious down, that is expected to cause 80% of transmission before any
     * control (Lloyd-Smith and others, 2005).
     */
    public double shareCausing80() {
        if (dispersion > POISSON_DISPERSION) {
            return SHARE_OF_TRANSMISSION;
        }
        // Infectiousness is gamma with shape k, and weighted by transmission it is gamma with shape k + 1. Find the cut
        // that has 80% of the latter above it, starting from the Cornish-Fisher expansion of that quantile. The two
        // distributions' tails above the cut differ by one Poisson term.
        double shape = dispersion + 1;
        double z = NORMAL_QUANTILE;
        double root = Math.sqrt(shape);
        double guess = shape
                + z * root
                + (z * z - 1) / 3
                + z * (z * z - 7) / (36 * root)
                - (z * z * (3 * z * z + 7) - 16) / (810 * shape);
        double cut = shape > LARGE_SHAPE
                ? guess
                : Roots.between(
                        x -> Gamma.regularizedGammaQ(shape, x) - SHARE_OF_TRANSMISSION,
                        guess - 0.1 / shape,
                        guess + 0.1 / shape,
                        Roots.Tolerance.FULL,
                        "share_causing_80");
        return SHARE_OF_TRANSMISSION - FastMath.exp(LogMass.poisson(dispersion, cut));
    }

    /** Returns the log of the chance that the chains of all first cases end, with full precision near both 0 and 1. */
    private double logExtinctionProbability() {
        return initialCases
                * (survival < 0.5
                        ? FastMath.log1p(-survival)
                        : FastMath.log(offspring.generatingFunctionAtOneMinus(survival)));
    }
}
