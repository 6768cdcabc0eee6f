package org.episweep.solvers.compartment.stochastic;

import org.episweep.solvers.numerics.random.RandomDraws;

/**
 * A weighted sampler that searches the cumulative weights, starting where a table of guides points (Chen and Asau,
 * 1974). The search then seldom takes a step. Commons RNG's version cannot change its weights, and does not tell where
 * in a weight a draw fell.
 */
final class GuideTable implements WeightedSampler {
    /** The number of equal parts of the total weight that each have a guide. */
    private static final int GUIDES = 256;

    private final double[] weights;

    /** The total weight before each index, then the total of all, and then infinity, which ends every search. */
    private final double[] cumulative;

    /** For each part of the total weight, the index at which the last search in that part ended. */
    private final int[] guides = new int[GUIDES + 1];

    private double offset;

    GuideTable(int size) {
        weights = new double[size];
        cumulative = new double[size + 2];
        cumulative[size + 1] = Double.POSITIVE_INFINITY;
    }

    @Override
    public double total() {
        return cumulative[weights.length];
    }

    @Override
    public double weight(int index) {
        return weights[index];
    }

    @Override
    public void set(int index, double weight) {
        weights[index] = weight;
    }

    /** Recomputes the cumulative weights. The guides are kept, since a search can go either way from a stale one. */
    @Override
    public void resum() {
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            sum += weights[i];
            cumulative[i + 1] = sum;
        }
    }

    @Override
    public void resum(int[] indices) {
        resum();
    }

    @Override
    public int draw(RandomDraws random) {
        double share = random.uniform();
        double mark = share * total();
        int guide = (int) (share * GUIDES);
        int index = guides[guide];

        while (mark < cumulative[index]) {
            index--;
        }
        while (mark >= cumulative[index + 1]) {
            index++;
        }
        guides[guide] = index;
        offset = mark - cumulative[index];
        return index < weights.length && offset < weights[index] ? index : -1;
    }

    @Override
    public double offsetInWeight() {
        return offset;
    }
}
