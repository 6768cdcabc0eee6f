package org.episweep.solvers.compartment.stochastic;

import org.episweep.solvers.numerics.random.RandomDraws;

/** Chen and Asau's method: a table says where in the running totals to begin the search, which then seldom takes a step. */
final class GuideTable implements WeightedSampler {
    private static final int GUIDES = 256;

    private final double[] weights;

    /** The total before each index, then that of all, and then an infinite one that ends every search. */
    private final double[] before;

    private final int[] guides = new int[GUIDES + 1];
    private double rest;

    GuideTable(int size) {
        weights = new double[size];
        before = new double[size + 2];
        before[size + 1] = Double.POSITIVE_INFINITY;
    }

    @Override
    public double total() {
        return before[weights.length];
    }

    @Override
    public double weight(int index) {
        return weights[index];
    }

    @Override
    public void set(int index, double weight) {
        weights[index] = weight;
    }

    /** The guides are kept, since a search can go either way and small changes leave them nearly right. */
    @Override
    public void resum() {
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            sum += weights[i];
            before[i + 1] = sum;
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

        while (mark < before[index]) {
            index--;
        }
        while (mark >= before[index + 1]) {
            index++;
        }
        guides[guide] = index;
        rest = mark - before[index];
        return index < weights.length && rest < weights[index] ? index : -1;
    }

    @Override
    public double rest() {
        return rest;
    }
}
