package org.episweep.solvers.network;

import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.network.growth.DegreeLaw;

/**
 * The distribution of the number of neighbours in a configuration-model network. Each factory throws an {@link
 * InvalidPointException} for a value outside its domain. The mean is at most 1e12.
 */
public final class Degrees {
    /** The limit on the mean degree, and on the ratio of the variance to the mean. */
    private static final double LARGEST = 1e12;

    static final Parameter MEAN = Parameter.number(
                    "mean_degree",
                    Domain.between(0, LARGEST),
                    "people",
                    "The mean number of neighbours, for every distribution but empirical")
            .asOptional();
    static final Parameter VARIANCE = Parameter.number(
                    "degree_variance",
                    Domain.NON_NEGATIVE,
                    "",
                    "The variance of the number of neighbours, for negative-binomial; at least the mean")
            .asOptional();
    static final Parameter COUNTS = Parameter.list(
                    "degree_counts",
                    Domain.NON_NEGATIVE,
                    "",
                    "How many people, or what share, have 0, 1, 2... neighbours, for empirical")
            .asOptional();

    private final DegreeLaw law;

    private Degrees(DegreeLaw law) {
        this.law = law;
    }

    /** Everybody has this many neighbours, at least 1. A fractional degree is put into the formulas for a whole one. */
    public static Degrees regular(double degree) {
        if (degree < 1) {
            throw new InvalidPointException(
                    "mean_degree is " + Words.number(degree) + "; on a regular network it must be at least 1");
        }
        return dispersed(degree, -1);
    }

    /** Poisson degrees, as in an Erdős–Rényi graph. */
    public static Degrees poisson(double mean) {
        return dispersed(mean, 0);
    }

    /** Geometric degrees on 0, 1, 2... */
    public static Degrees geometric(double mean) {
        return dispersed(mean, mean);
    }

    /** Negative binomial degrees. The variance is at least the mean, where they become Poisson. */
    public static Degrees negativeBinomial(double mean, double variance) {
        InvalidPointException.check(MEAN, mean);
        InvalidPointException.check(VARIANCE, variance);
        if (variance < mean) {
            throw new InvalidPointException("degree_variance is " + Words.number(variance)
                    + "; for negative-binomial degrees it must be at least mean_degree, " + Words.number(mean));
        }
        if (variance - mean > LARGEST * mean) {
            throw new InvalidPointException("degree_variance is " + Words.number(variance)
                    + "; it must be at most 1e12 times mean_degree, which is " + Words.number(mean));
        }
        return dispersed(mean, variance == mean ? 0 : (variance - mean) / mean);
    }

    /** Degrees as they were observed, from the counts or shares of people with 0, 1, 2... neighbours. */
    public static Degrees empirical(double... counts) {
        InvalidPointException.check(COUNTS, counts);
        return new Degrees(new DegreeLaw.Empirical(counts));
    }

    /** The mean excess degree, d* = E[D (D - 1)] / E[D]; 0 if there are no edges. */
    public double excess() {
        return law.excess();
    }

    DegreeLaw law() {
        return law;
    }

    /** Returns regular, Poisson or negative binomial degrees, for which the dispersion is variance / mean − 1. */
    private static Degrees dispersed(double mean, double dispersion) {
        InvalidPointException.check(MEAN, mean);
        return new Degrees(new DegreeLaw.Dispersed(mean, dispersion));
    }
}
