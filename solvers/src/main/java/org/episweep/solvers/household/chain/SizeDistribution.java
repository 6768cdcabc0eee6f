package org.episweep.solvers.household.chain;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.episweep.solvers.InvalidPointException;
import org.hipparchus.util.FastMath;

/**
 * The share of people in households of 1, 2 and so on, and how many in each household are unprotected. Size dilutes contact:
 * the household rate is divided by (size − 1)<sup>exponent</sup>, where the size counts the protected too.
 */
public final class SizeDistribution {
    private final double[] shares;
    private final double exponent;
    private final int[] chainSizes;

    /** By chain, and by the number of unprotected members less 1, the share of the unprotected people who live so. */
    private final double[][] homeShares;

    private final double unprotectedShare;

    /** Describes households in which nobody is protected. */
    public SizeDistribution(double[] shares, double exponent) {
        this.shares = shares;
        this.exponent = exponent;
        unprotectedShare = 1;
        if (exponent == 0) {
            chainSizes = new int[] {shares.length};
            homeShares = new double[][] {shares};
            return;
        }
        chainSizes = IntStream.rangeClosed(1, shares.length)
                .filter(size -> shares[size - 1] > 0)
                .toArray();
        homeShares = new double[chainSizes.length][];
        for (int chain = 0; chain < chainSizes.length; chain++) {
            int size = chainSizes[chain];
            homeShares[chain] = new double[size];
            homeShares[chain][size - 1] = shares[size - 1];
        }
    }

    private SizeDistribution(SizeDistribution plain, double[][] homeShares, double unprotectedShare) {
        shares = plain.shares;
        exponent = plain.exponent;
        chainSizes = plain.chainSizes;
        this.homeShares = homeShares;
        this.unprotectedShare = unprotectedShare;
    }

    /**
     * Returns the same households with some people protected.
     *
     * @param bySize gives a size's share of households with each number of unprotected members, from 0 to the size
     */
    public SizeDistribution withUnprotected(IntFunction<double[]> bySize) {
        double[][] people = new double[chainSizes.length][];
        double total = 0;
        for (int chain = 0, size = 1; chain < chainSizes.length; chain++) {
            people[chain] = new double[chainSizes[chain]];
            for (; size <= chainSizes[chain]; size++) {
                double[] households = shareOfPeople(size) > 0 ? bySize.apply(size) : new double[0];
                for (int unprotected = 1; unprotected < households.length; unprotected++) {
                    double share = shareOfPeople(size) * households[unprotected] * unprotected / size;
                    people[chain][unprotected - 1] += share;
                    total += share;
                }
            }
        }
        if (total == 0) {
            throw new InvalidPointException("nobody is unprotected; lower coverage or efficacy");
        }
        for (double[] ofChain : people) {
            for (int i = 0; i < ofChain.length; i++) {
                ofChain[i] /= total;
            }
        }
        return new SizeDistribution(this, people, Math.min(1, total));
    }

    /**
     * Returns the sizes that need a Markov chain of their own. If all sizes have one rate, only the largest does, since
     * a small household behaves as a large one in which some have recovered.
     */
    public int[] chainSizes() {
        return chainSizes;
    }

    /** Returns the index among {@link #chainSizes} of the chain for a size in which somebody lives. */
    public int chainOf(int size) {
        return exponent == 0 ? 0 : Arrays.binarySearch(chainSizes, size);
    }

    /** Returns the chance that a random unprotected person's home belongs to this chain and has so many unprotected members. */
    public double shareOfHomes(int chain, int unprotected) {
        return homeShares[chain][unprotected - 1];
    }

    /** Returns the share of all people who are unprotected, which is the share of community contacts that are not wasted. */
    public double unprotectedShare() {
        return unprotectedShare;
    }

    /** Returns the factor by which the household rate is multiplied at this size. */
    public double dilution(int size) {
        return dilution(size, exponent);
    }

    public static double dilution(int size, double exponent) {
        return exponent != 0 && size > 2 ? FastMath.pow(size - 1.0, -exponent) : 1;
    }

    public int largest() {
        return shares.length;
    }

    double shareOfPeople(int size) {
        return shares[size - 1];
    }
}
