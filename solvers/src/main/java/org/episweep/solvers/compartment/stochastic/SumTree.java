package org.episweep.solvers.compartment.stochastic;

import java.util.Arrays;
import org.episweep.solvers.numerics.random.RandomDraws;

/** Weights, with the sums that find one by its share in a time that grows only with the log of their number. */
final class SumTree implements WeightedSampler {
    private static final int BATCH = 8;

    private final int leaves;

    /** Node i is the sum of nodes 2i and 2i + 1, added afresh so that no rounding builds up. */
    private final double[] sums;

    private final double[] rests = new double[BATCH];
    private final int[] drawn = new int[BATCH];
    private int unused;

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
        unused = 0;
        for (int node = leaves - 1; node > 0; node--) {
            sums[node] = sums[2 * node] + sums[2 * node + 1];
        }
    }

    @Override
    public void resum(int[] indices) {
        unused = 0;
        for (int k = 0; k < indices.length; k++) {
            // From where its path meets the next one's, that one will do the adding.
            int next = k + 1 < indices.length ? leaves + indices[k + 1] : 0;
            for (int node = (leaves + indices[k]) >> 1; node > 0 && node != (next >>= 1); node >>= 1) {
                sums[node] = sums[2 * node] + sums[2 * node + 1];
            }
        }
    }

    /**
     * Finds the index in whose share of the total each mark falls, and leaves in its place how far into that weight it fell.
     * Rounding can make it one with no weight. Several searches side by side do not wait for each other.
     */
    private void find(double[] marks, int[] found) {
        Arrays.fill(found, 1);
        for (int width = 1; width < leaves; width *= 2) {
            for (int i = 0; i < found.length; i++) {
                // Without a branch, which would be mispredicted half of the time.
                double sum = sums[2 * found[i]];
                long before = Double.doubleToRawLongBits(marks[i] - sum) >> 63;
                marks[i] -= Double.longBitsToDouble(Double.doubleToRawLongBits(sum) & ~before);
                found[i] = 2 * found[i] + 1 + (int) before;
            }
        }
        for (int i = 0; i < found.length; i++) {
            found[i] -= leaves;
        }
    }

    /** Draws are made ahead, and dropped when the weights change. */
    @Override
    public int draw(RandomDraws random) {
        if (unused == 0) {
            for (int i = 0; i < BATCH; i++) {
                rests[i] = random.uniform() * total();
            }
            find(rests, drawn);
            unused = BATCH;
        }
        unused--;
        return rests[unused] < weight(drawn[unused]) ? drawn[unused] : -1;
    }

    @Override
    public double rest() {
        return rests[unused];
    }

    @Override
    public DrawsAhead drawsAhead() {
        return new DrawsAhead(Arrays.copyOf(drawn, unused), Arrays.copyOf(rests, unused));
    }

    @Override
    public void restore(DrawsAhead draws) {
        unused = draws.indices().length;
        System.arraycopy(draws.indices(), 0, drawn, 0, unused);
        System.arraycopy(draws.offsets(), 0, rests, 0, unused);
    }
}
