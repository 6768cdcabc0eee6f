package org.episweep.solvers.compartment.stochastic;

import java.util.Arrays;
import org.episweep.solvers.numerics.random.RandomDraws;

/**
 * A weighted sampler that keeps partial sums in a binary tree (Wong and Easton, 1980). Changing a weight and drawing an
 * index each take a time that grows with the logarithm of the number of weights. The samplers of Commons RNG would have
 * to be rebuilt after every change.
 */
final class SumTree implements WeightedSampler {
    /**
     * How many draws are made together. Their searches overlap in the processor, but a change of weight wastes the
     * rest.
     */
    private static final int BATCH = 8;

    /** The number of weights rounded up to a power of 2. Weight i is node {@code leaves + i}. */
    private final int leaves;

    /** Node i is the sum of nodes 2i and 2i + 1. It is always added afresh, so that no rounding builds up. */
    private final double[] sums;

    private final double[] offsets = new double[BATCH];
    private final int[] drawn = new int[BATCH];
    /** How many draws of the last batch have not been handed out. */
    private int drawsLeft;

    SumTree(int size) {
        leaves = Math.max(2, Integer.highestOneBit(2 * size - 1));
        sums = new double[2 * leaves];
    }

    @Override
    public double total() {
        return sums[1];
    }

    @Override
    public double weight(int index) {
        return sums[leaves + index];
    }

    @Override
    public void set(int index, double weight) {
        sums[leaves + index] = weight;
    }

    @Override
    public void resum() {
        drawsLeft = 0;
        for (int node = leaves - 1; node > 0; node--) {
            sums[node] = sums[2 * node] + sums[2 * node + 1];
        }
    }

    @Override
    public void resum(int[] indices) {
        drawsLeft = 0;
        for (int k = 0; k < indices.length; k++) {
            // Stop where this leaf's path to the root meets the next leaf's, which will add up the rest.
            int next = k + 1 < indices.length ? leaves + indices[k + 1] : 0;
            for (int node = (leaves + indices[k]) >> 1; node > 0 && node != (next >>= 1); node >>= 1) {
                sums[node] = sums[2 * node] + sums[2 * node + 1];
            }
        }
    }

    /**
     * Finds the index in whose part of the total each mark falls, and replaces the mark with its offset within that
     * weight. Rounding can give an index whose weight is 0. The searches go down the tree side by side, so that they do
     * not wait for each other.
     */
    private void find(double[] marks, int[] found) {
        Arrays.fill(found, 1);
        for (int width = 1; width < leaves; width *= 2) {
            for (int i = 0; i < found.length; i++) {
                // Choose the child by a bit mask, since a branch would be mispredicted half of the time.
                double sum = sums[2 * found[i]];
                long leftMask = Double.doubleToRawLongBits(marks[i] - sum) >> 63;
                marks[i] -= Double.longBitsToDouble(Double.doubleToRawLongBits(sum) & ~leftMask);
                found[i] = 2 * found[i] + 1 + (int) leftMask;
            }
        }
        for (int i = 0; i < found.length; i++) {
            found[i] -= leaves;
        }
    }

    /** Hands out the next draw of a batch. Summing the weights again drops what is left of the batch. */
    @Override
    public int draw(RandomDraws random) {
        if (drawsLeft == 0) {
            for (int i = 0; i < BATCH; i++) {
                offsets[i] = random.uniform() * total();
            }
            find(offsets, drawn);
            drawsLeft = BATCH;
        }
        drawsLeft--;
        return offsets[drawsLeft] < weight(drawn[drawsLeft]) ? drawn[drawsLeft] : -1;
    }

    @Override
    public double offsetInWeight() {
        return offsets[drawsLeft];
    }

    @Override
    public DrawsAhead drawsAhead() {
        return new DrawsAhead(Arrays.copyOf(drawn, drawsLeft), Arrays.copyOf(offsets, drawsLeft));
    }

    @Override
    public void restore(DrawsAhead draws) {
        drawsLeft = draws.indices().length;
        System.arraycopy(draws.indices(), 0, drawn, 0, drawsLeft);
        System.arraycopy(draws.offsets(), 0, offsets, 0, drawsLeft);
    }
}
