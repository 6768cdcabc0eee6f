package org.episweep.jobs.sweep;

import java.util.Arrays;
import java.util.Optional;
import org.episweep.schemas.Words;
import org.episweep.solvers.numerics.random.Distribution;

/** Turns a coordinate of the sample into a draw. */
final class Draws {
    /** With less between its ends, a truncated draw would keep too few digits. */
    private static final double SMALLEST_SHARE = 1e-9;

    private Draws() {}

    /** @param numbers the values of the draw's formulas */
    static Optional<String> problem(Distribution distribution, double[] numbers) {
        double[] arguments = Arrays.copyOf(numbers, distribution.keys().size());
        Optional<String> own = distribution.problem(arguments);
        if (own.isPresent() || numbers.length == arguments.length) {
            return own;
        }
        double min = numbers[arguments.length];
        double max = numbers[arguments.length + 1];
        String ends = "min is " + Words.number(min) + " and max is " + Words.number(max);
        if (!(min < max)) {
            return Optional.of(ends + "; min must be the lower");
        }
        return distribution.shareBelow(arguments, max) - distribution.shareBelow(arguments, min) >= SMALLEST_SHARE
                ? Optional.empty()
                : Optional.of(ends + ", and next to none of this " + distribution.label()
                        + " distribution lies between; widen them");
    }

    static double quantile(Distribution distribution, double[] numbers, double share) {
        int count = distribution.keys().size();
        if (numbers.length == count) {
            return distribution.quantile(numbers, share);
        }
        double[] arguments = Arrays.copyOf(numbers, count);
        double low = distribution.shareBelow(arguments, numbers[count]);
        double high = distribution.shareBelow(arguments, numbers[count + 1]);
        double within = Math.max(0x1p-53, Math.min(1 - 0x1p-53, low + share * (high - low)));
        return Math.max(numbers[count], Math.min(numbers[count + 1], distribution.quantile(arguments, within)));
    }

    static Optional<String> problem(double[] weights) {
        double total = Arrays.stream(weights).sum();
        return total > 0 && Double.isFinite(total) && Arrays.stream(weights).allMatch(weight -> weight >= 0)
                ? Optional.empty()
                : Optional.of("the weights of a choice must be finite, at least 0, and not all 0");
    }

    /** Which value of a choice a share falls on. */
    static int choice(double[] weights, double share) {
        double left = share * Arrays.stream(weights).sum();
        int chosen = 0;
        for (int i = 0; i < weights.length && left >= 0; i++) {
            chosen = weights[i] > 0 ? i : chosen;
            left -= weights[i];
        }
        return chosen;
    }
}
