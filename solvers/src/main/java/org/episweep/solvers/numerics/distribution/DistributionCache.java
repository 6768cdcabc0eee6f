package org.episweep.solvers.numerics.distribution;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gives the distribution of one family for arguments that seldom change, and keeps the latest. Checking the arguments and
 * fitting an interval can take far longer than using the distribution. It is for one thread.
 */
public final class DistributionCache {
    private final DistributionFamily family;
    private double[] arguments = {};
    private @Nullable Distribution distribution;
    private String problem = "";

    public DistributionCache(DistributionFamily family) {
        this.family = family;
    }

    /** The distribution with these arguments, or null if they have a {@link #problem}. */
    public @Nullable Distribution with(double[] given) {
        if (!Arrays.equals(given, arguments)) {
            arguments = given.clone();
            problem = family.problem(given).orElse("");
            distribution = problem.isEmpty() ? family.with(given) : null;
        }
        return distribution;
    }

    /** What is wrong with the latest arguments, if they gave no distribution. */
    public String problem() {
        return problem;
    }
}
