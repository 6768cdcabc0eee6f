package org.episweep.solvers.household.chain;

import java.util.stream.IntStream;
import org.hipparchus.util.FastMath;

/**
 * The share of people in households of 1, 2 and so on, with the exponent by which size dilutes contact: the household
 * rate is divided by (size − 1)<sup>exponent</sup>.
 */
public final class SizeDistribution {
    private final double[] shares;
    private final double exponent;

    public SizeDistribution(double[] shares, double exponent) {
        this.shares = shares;
        this.exponent = exponent;
    }

    /**
     * Returns the sizes that need a Markov chain of their own. If all sizes have one rate, only the largest does, since
     * a small household behaves as a large one in which some have recovered.
     */
    public int[] chainSizes() {
        return exponent == 0
                ? new int[] {shares.length}
                : IntStream.rangeClosed(1, shares.length)
                        .filter(size -> shareOfPeople(size) > 0)
                        .toArray();
    }

    /** Returns the factor by which the household rate is multiplied at this size. */
    public double dilution(int size) {
        return exponent != 0 && size > 2 ? FastMath.pow(size - 1.0, -exponent) : 1;
    }

    double shareOfPeople(int size) {
        return shares[size - 1];
    }
}
