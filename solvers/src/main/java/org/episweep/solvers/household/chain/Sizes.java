package org.episweep.solvers.household.chain;

import java.util.stream.IntStream;
import org.hipparchus.util.FastMath;

/** The share of people in households of 1, 2 and so on, and the power of size less 1 that divides the household rate. */
public final class Sizes {
    private final double[] shares;
    private final double exponent;

    public Sizes(double[] shares, double exponent) {
        this.shares = shares;
        this.exponent = exponent;
    }

    /** The sizes that need their own chain. Under one rate, a small household is a large one with some recovered. */
    public int[] chainSizes() {
        return exponent == 0
                ? new int[] {shares.length}
                : IntStream.rangeClosed(1, shares.length)
                        .filter(size -> shareOfPeople(size) > 0)
                        .toArray();
    }

    /** What the household rate is multiplied by at this size. */
    public double dilution(int size) {
        return exponent != 0 && size > 2 ? FastMath.pow(size - 1.0, -exponent) : 1;
    }

    double shareOfPeople(int size) {
        return shares[size - 1];
    }
}
