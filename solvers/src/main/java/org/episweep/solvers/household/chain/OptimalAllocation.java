package org.episweep.solvers.household.chain;

import java.util.Arrays;

/**
 * Finds how many to vaccinate in the households of each size, so that R* is smallest. That is the linear programme of Ball
 * and Lyne (2002). Its only shared constraint is the number of doses, so it is solved exactly by taking the steps along each
 * size's convex hull in order of their gain per dose. A test compares that with Hipparchus's simplex method.
 */
public final class OptimalAllocation {
    /** Two gains that differ by less than this share are equal but for rounding. */
    private static final double ROUNDING = 1e-12;

    /** The mean number of community contacts that a household makes after one member is infected, up to a constant factor. */
    @FunctionalInterface
    public interface Spread {
        double from(int size, int unprotected);
    }

    /** A step from the present number vaccinated in one size's households up to {@code doses}. */
    private record Step(int doses, double gainPerDose) {}

    private OptimalAllocation() {}

    /** Returns, by size and number vaccinated, the share of that size's households. Sizes in which nobody lives are empty. */
    public static double[][] of(SizeDistribution sizes, double coverage, double efficacy, Spread spread) {
        int largest = sizes.largest();
        double[][] shares = new double[largest + 1][];
        double[][] contributions = new double[largest + 1][];
        Step[] next = new Step[largest + 1];
        int[] vaccinated = new int[largest + 1];
        double[][] failures = new double[largest + 1][];
        Arrays.setAll(failures, doses -> FinalSizeChain.binomial(doses, 1 - efficacy, efficacy));
        for (int size = 0; size <= largest; size++) {
            boolean inhabited = size > 0 && sizes.shareOfPeople(size) > 0;
            shares[size] = new double[inhabited ? size + 1 : 0];
            if (inhabited) {
                shares[size][0] = 1;
                contributions[size] = contributions(size, failures, spread);
                next[size] = bestStep(contributions[size], 0);
            }
        }
        double left = coverage == 1 ? Double.POSITIVE_INFINITY : coverage;
        for (int size = bestSize(next, vaccinated); size > 0 && left > 0; size = bestSize(next, vaccinated)) {
            int doses = next[size].doses();
            double needed = sizes.shareOfPeople(size) / size * (doses - vaccinated[size]);
            double taken = Math.min(1, left / needed);
            shares[size][vaccinated[size]] = 1 - taken;
            shares[size][doses] = taken;
            left -= needed;
            vaccinated[size] = doses;
            next[size] = bestStep(contributions[size], doses);
        }
        return shares;
    }

    /** For each number vaccinated, what one household of this size adds to R*: the chance of being reached times the spread. */
    private static double[] contributions(int size, double[][] failures, Spread spread) {
        double[] byUnprotected = new double[size + 1];
        for (int unprotected = 1; unprotected <= size; unprotected++) {
            byUnprotected[unprotected] = unprotected * spread.from(size, unprotected);
        }
        double[] byDoses = new double[size + 1];
        for (int doses = 0; doses <= size; doses++) {
            for (int failed = 0; failed <= doses; failed++) {
                byDoses[doses] += failures[doses][failed] * byUnprotected[size - doses + failed];
            }
        }
        return byDoses;
    }

    /** The step with the largest gain per dose, and the shortest such. Once everybody is vaccinated it has no doses. */
    private static Step bestStep(double[] contributions, int from) {
        int best = 0;
        double bestGain = Double.NEGATIVE_INFINITY;
        for (int doses = from + 1; doses < contributions.length; doses++) {
            double gain = (contributions[from] - contributions[doses]) / (doses - from);
            if (gain > bestGain + ROUNDING * contributions[from]) {
                best = doses;
                bestGain = gain;
            }
        }
        return new Step(best, bestGain);
    }

    /** The size whose step gains most, or 0 if none has a step. A tie goes to the size with the most unvaccinated members. */
    private static int bestSize(Step[] next, int[] vaccinated) {
        int best = 0;
        for (int size = 1; size < next.length; size++) {
            if (next[size] == null || next[size].doses() == 0) {
                continue;
            }
            double margin = best == 0 ? Double.POSITIVE_INFINITY : next[size].gainPerDose() - next[best].gainPerDose();
            boolean tied = Math.abs(margin) <= ROUNDING * Math.abs(next[size].gainPerDose());
            if (tied ? size - vaccinated[size] >= best - vaccinated[best] : margin > 0) {
                best = size;
            }
        }
        return best;
    }
}
