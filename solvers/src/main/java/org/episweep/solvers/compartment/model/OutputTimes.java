package org.episweep.solvers.compartment.model;

import java.math.BigDecimal;
import java.util.Arrays;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;

/** The times at which a run is shown. */
public final class OutputTimes {
    private OutputTimes() {}

    /** How many there are, with the end counted if rounding alone keeps a step from it. */
    public static double count(double start, double end, double step) {
        return Math.floor((end - start) / step * (1 + 1e-12)) + 1;
    }

    /** They are computed in decimal, like a sweep's ranges, so that {@code WHERE time = 0.3} finds its row. */
    public static double[] of(double start, double end, double step) {
        double count = count(start, end, step);
        if (count > Limits.DETAIL_ROWS) {
            throw new SolveFailedException("output_step gives more than the limit of " + Words.count(Limits.DETAIL_ROWS)
                    + " times; make it longer");
        }
        BigDecimal first = Words.decimal(start);
        BigDecimal spacing = Words.decimal(step);
        double[] times = new double[(int) count];
        Arrays.setAll(
                times, k -> first.add(spacing.multiply(BigDecimal.valueOf(k))).doubleValue());
        int last = times.length - 1;
        times[last] = last > 0 && end - times[last] < TimeTolerance.ofStep(step) ? end : times[last];
        return times;
    }
}
