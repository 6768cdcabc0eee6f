package org.episweep.solvers.compartment.stochastic;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.Cancellation;

/**
 * The mean and the exact quantiles of each column across replicates, at each output time.
 *
 * <p>Exact quantiles need every value. This class keeps the values for as many output times as fit in memory, and the
 * caller runs the same replicates again for the later times.
 */
public final class Bands {
    /** The most values held at once, which take 64 MB. */
    private static final int MAX_VALUES_PER_PASS = 8_000_000;
    /** The most values over all output times, which limits how often the replicates are run again. */
    private static final double MAX_VALUES = 4e8;

    private final int columns;
    private final double[] times;
    private final int replicates;
    private final int timesPerPass;
    private final double[] values;
    /** The index of the first output time that the current pass keeps. */
    private int firstTimeIndex;

    /** Receives the mean of one column at one time, and a function from a probability to its quantile. */
    @FunctionalInterface
    public interface Reader {
        void accept(double time, int compartment, double mean, DoubleUnaryOperator quantiles);
    }

    public Bands(int columns, double[] times, long replicates) {
        double perTime = (double) replicates * columns;
        if (perTime > MAX_VALUES_PER_PASS || perTime * times.length > MAX_VALUES) {
            throw new SolveFailedException("bands is limited to " + Words.count(MAX_VALUES_PER_PASS)
                    + " replicates x compartments, and to " + Words.count((long) MAX_VALUES)
                    + " over all output times; lower replicates, or lengthen output_step");
        }
        this.columns = columns;
        this.times = times;
        this.replicates = (int) replicates;
        timesPerPass = (int) Math.min(times.length, MAX_VALUES_PER_PASS / perTime);
        values = new double[timesPerPass * (int) perTime];
    }

    /** Records one replicate's row at an output time, if the current pass keeps that time. */
    public void add(long replicate, int timeIndex, double[] counts) {
        for (int i = 0;
                timeIndex >= firstTimeIndex && timeIndex < firstTimeIndex + timesPerPass && i < counts.length;
                i++) {
            values[offset(timeIndex, i) + (int) replicate] = counts[i];
        }
    }

    /** Gives the reader the bands of the current pass, and returns whether the replicates must run again for more. */
    public boolean finishPass(Reader out) {
        for (int index = firstTimeIndex; index < Math.min(times.length, firstTimeIndex + timesPerPass); index++) {
            for (int i = 0; i < columns; i++) {
                show(times[index], i, values, offset(index, i), replicates, out);
            }
        }
        firstTimeIndex += timesPerPass;
        return firstTimeIndex < times.length;
    }

    /** Sorts the values of one column at one time, which begin at {@code from}, and shows their spread to the reader. */
    public static void show(double time, int column, double[] values, int from, int replicates, Reader out) {
        Cancellation.check();
        Arrays.sort(values, from, from + replicates);
        // A series that is undefined in a run is sorted last, and left out.
        int count = (int) Arrays.stream(values, from, from + replicates)
                .filter(value -> !Double.isNaN(value))
                .count();
        out.accept(
                time,
                column,
                Arrays.stream(values, from, from + count).reduce(0, Double::sum) / count,
                share -> quantile(values, from, count, share));
    }

    /** Where the replicates' values for one time and column begin in {@code values}. */
    private int offset(int timeIndex, int compartment) {
        return ((timeIndex - firstTimeIndex) * columns + compartment) * replicates;
    }

    /**
     * A quantile of {@code count} sorted values that begin at {@code from}. It interpolates between neighbours, as R
     * does by default (definition 7 of Hyndman and Fan, 1996). The values are sorted once for all the quantiles.
     */
    private static double quantile(double[] values, int from, int count, double share) {
        double position = share * Math.max(0, count - 1);
        double below = values[from + (int) position];
        return values[from + (int) Math.ceil(position)] == below
                ? below
                : below + (position - Math.floor(position)) * (values[from + (int) Math.ceil(position)] - below);
    }
}
