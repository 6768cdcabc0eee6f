package org.episweep.jobs.analysis.decision;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sums over the draws of one comparison. Each partition of the draws fills its own, and the driver adds those up. */
interface DrawTotals<T extends DrawTotals<T>> extends Serializable {
    /** Makes the empty totals of the comparison with an index. */
    @FunctionalInterface
    interface Factory<T> extends Serializable {
        T make(int comparison);
    }

    /**
     * Adds one draw.
     *
     * @param gains for each value of {@code --over}, each option's value of the formula, with the sign that makes more better
     * @param parameters the drawn parameters, each a Number, a String or null
     */
    void add(double[][] gains, List<@Nullable Object> parameters);

    void addAll(T other);
}
