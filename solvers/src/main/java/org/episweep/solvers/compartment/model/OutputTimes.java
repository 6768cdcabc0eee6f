package org.episweep.solvers.compartment.model;

import java.math.BigDecimal;
import java.util.Arrays;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;

/** The evenly spaced times at which a run's rows are shown. */
public final class OutputTimes {
    /** A number of steps that falls short of a whole one by this share is rounded up, as 0.3 / 0.1 must be. */
    private static final double COUNT_ROUNDING = 1e-12;

    private OutputTimes() {}

    /**
     * The number of output times, including the start. The end counts if only rounding keeps a step from reaching it.
     */
    public static double count(double start, double end, double step) {
        return Math.floor((end - start) / step * (1 + COUNT_ROUNDING)) + 1;
    }

    /** Returns the output times. They are computed in decimal, so that {@code WHERE time = 0.3} finds its row. */
    public static double[] of(double start, double end, double step) {
        double count = count(start, end, step);
        if (count > Limits.DETAIL_ROWS) {
            throw new SolveFailedException("output_step gives more than the limit of " + Words.count(Limits.DETAIL_ROWS)
                    + " times; make it longer");
        }
        BigDecimal first = Words.decimal(start);
        BigDecimal spacing = Words.decimal(step);
        double[] times = new double[(int) count];
        boolean exact = start == Math.rint(start) && step == Math.rint(step) && Math.abs(start) + count * step < 0x1p52;
        Arrays.setAll(
                times,
                k -> exact
                        ? start + k * step
                        : first.add(spacing.multiply(BigDecimal.valueOf(k))).doubleValue());
        int last = times.length - 1;
        times[last] = last > 0 && end - times[last] < TimeTolerance.ofStep(step) ? end : times[last];
        return times;
    }
}
