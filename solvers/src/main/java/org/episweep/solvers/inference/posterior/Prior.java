package org.episweep.solvers.inference.posterior;

import java.util.List;
import org.episweep.solvers.numerics.distribution.Distribution;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.jspecify.annotations.Nullable;

/** The joint prior of a model's unknowns. Each unknown's distribution may depend on the unknowns before it. */
public interface Prior {
    List<String> names();

    /** The distribution of one unknown given the earlier ones among {@code values}, or null if those make its arguments invalid. */
    @Nullable
    Distribution of(int index, double[] values);

    /** Whether an unknown can never be negative, whatever the others are. */
    boolean isPositive(int index);

    /** Whether any unknown's distribution depends on another unknown. */
    boolean isHierarchical();

    /** The log of the joint density, which is -inf where some unknown has no distribution. */
    default double logDensity(double[] values) {
        double total = 0;
        for (int i = 0; i < values.length && total > Double.NEGATIVE_INFINITY; i++) {
            Distribution distribution = of(i, values);
            total += distribution == null ? Double.NEGATIVE_INFINITY : distribution.logDensity(values[i]);
        }
        return total;
    }

    /** Fills {@code values} with a draw, and returns false if some unknown had no distribution. */
    default boolean draw(RandomDraws random, double[] values) {
        for (int i = 0; i < values.length; i++) {
            Distribution distribution = of(i, values);
            if (distribution == null) {
                return false;
            }
            values[i] = distribution.sample(random);
        }
        return true;
    }
}
