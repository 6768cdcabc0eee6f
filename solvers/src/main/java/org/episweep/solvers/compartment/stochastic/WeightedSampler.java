package org.episweep.solvers.compartment.stochastic;

import org.episweep.solvers.numerics.random.RandomDraws;

/** Weights, from which an index is drawn by its share. */
interface WeightedSampler {
    /** Up to here, going through all the weights after a change costs less than it saves in the draws. */
    int MAX_LISTED = 128;

    static WeightedSampler of(int size) {
        return size <= MAX_LISTED ? new GuideTable(size) : new SumTree(size);
    }

    double total();

    double weight(int index);

    /** Sets a weight. The sums are out of date until {@link #resum}. */
    void set(int index, double weight);

    void resum();

    /** The same, where only the weights of these ascending indices have changed. */
    void resum(int[] indices);

    /** Draws an index by its weight, or -1 if rounding hit none. */
    int draw(RandomDraws random);

    /** How far into its weight the last draw fell. */
    double rest();

    /** Draws that have been made but not yet handed out, with the next one last. Nobody may change the arrays. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record DrawsAhead(int[] indices, double[] offsets) {
        static final DrawsAhead NONE = new DrawsAhead(new int[0], new double[0]);
    }

    /** The draws that this sampler has made ahead. A run that is set aside must keep them, to continue as it would have. */
    default DrawsAhead drawsAhead() {
        return DrawsAhead.NONE;
    }

    /** Puts back draws that were made ahead. The weights must be as they were then, and already summed. */
    default void restore(DrawsAhead draws) {}
}
