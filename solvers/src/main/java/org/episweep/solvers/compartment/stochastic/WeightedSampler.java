package org.episweep.solvers.compartment.stochastic;

import org.episweep.solvers.numerics.random.RandomDraws;

/** Draws an index with a probability in proportion to its weight. The weights may change between draws. */
interface WeightedSampler {
    /** Up to this many weights, summing them all after each change costs less than a guide table saves in the draws. */
    int MAX_SIZE_OF_GUIDE_TABLE = 128;

    static WeightedSampler of(int size) {
        return size <= MAX_SIZE_OF_GUIDE_TABLE ? new GuideTable(size) : new SumTree(size);
    }

    double total();

    double weight(int index);

    /** Sets one weight. Call {@link #resum} before the next draw or total. */
    void set(int index, double weight);

    /** Brings the sums up to date after any changes to the weights. */
    void resum();

    /** Brings the sums up to date after changes to only the weights of these ascending indices. */
    void resum(int[] indices);

    /** Draws an index, or returns -1 in the rare case that rounding puts the draw outside every weight. */
    int draw(RandomDraws random);

    /** How far into its index's weight the last draw fell. It is uniform between 0 and that weight. */
    double offsetInWeight();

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
