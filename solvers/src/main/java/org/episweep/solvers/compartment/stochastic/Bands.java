package org.episweep.solvers.compartment.stochastic;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.Cancellation;

/**
 * Exact quantiles across replicates. They need every value, so it keeps those for as many output times as fit in
 * memory, and has the replicates run again for the next ones.
 */
public final class Bands {
    private static final int MAX_KEPT = 8_000_000;
    private static final double MAX_VALUES = 4e8;

    private final int columns;
    private final double[] times;
    private final int replicates;
    private final int timesPerPass;
    private final double[] values;
    private int first;

    /** Receives the spread of one compartment at one time. */
    @FunctionalInterface
    public interface Reader {
        void accept(double time, int compartment, double mean, DoubleUnaryOperator quantiles);
    }

    public Bands(int columns, double[] times, long replicates) {
        double perTime = (double) replicates * columns;
        if (perTime > MAX_KEPT || perTime * times.length > MAX_VALUES) {
            throw new SolveFailedException("bands is limited to " + Words.count(MAX_KEPT)
                    + " replicates x compartments, and to " + Words.count((long) MAX_VALUES)
                    + " over all output times; lower replicates, or lengthen output_step");
        }
        this.columns = columns;
        this.times = times;
        this.replicates = (int) replicates;
        timesPerPass = (int) Math.min(times.length, MAX_KEPT / perTime);
        values = new double[timesPerPass * (int) perTime];
    }

    public void add(long replicate, int timeIndex, double[] counts) {
        for (int i = 0; timeIndex >= first && timeIndex < first + timesPerPass && i < counts.length; i++) {
            values[offset(timeIndex, i) + (int) replicate] = counts[i];
        }
    }

    /** Gives out the bands of this pass, and says whether the replicates must run again. */
    public boolean finishPass(Reader out) {
        for (int index = first; index < Math.min(times.length, first + timesPerPass); index++) {
            for (int i = 0; i < columns; i++) {
                Cancellation.check();
                int from = offset(index, i);
                Arrays.sort(values, from, from + replicates);
                // A series that is undefined in a run is sorted last, and left out.
                int count = (int) Arrays.stream(values, from, from + replicates)
                        .filter(value -> !Double.isNaN(value))
                        .count();
                out.accept(
                        times[index],
                        i,
                        Arrays.stream(values, from, from + count).reduce(0, Double::sum) / count,
                        share -> quantile(from, count, share));
            }
        }
        first += timesPerPass;
        return first < times.length;
    }

    private int offset(int timeIndex, int compartment) {
        return ((timeIndex - first) * columns + compartment) * replicates;
    }

    /** Interpolates between neighbours, as R does by default. */
    private double quantile(int from, int count, double share) {
        double position = share * Math.max(0, count - 1);
        double below = values[from + (int) position];
        return values[from + (int) Math.ceil(position)] == below
                ? below
                : below + (position - Math.floor(position)) * (values[from + (int) Math.ceil(position)] - below);
    }
}
