package org.episweep.solvers.compartment.stochastic;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.model.Model;

/**
 * The windows behind {@code new} in one random run. For example, {@code new(onsets, 7)} is what the counter
 * {@code onsets} gained in the last 7 units of time, and {@code new(onsets)} is what it gained since the row before.
 *
 * <p>A window keeps a running sum of its gains, which is exact for whole people.
 */
final class CountWindows {
    private static final int MAX_JUMPS = 5_000_000;

    /** A gain in one instant to one element of a counter. */
    private record Jump(double time, int element, double amount) {}

    /** One use of {@code new}. Its arrays have an entry for each element of its counter. */
    private static final class Window {
        final Declarations.Window declared;

        /** The index of the counter's first element in the state vector. */
        final int counter;

        /** The length of time that the window covers, or 0 if it counts since the row before. */
        final double span;

        /** The gain since the row before or, with a span, the sum of the history. */
        final double[] sum;

        /** The gains that the window covers, oldest first. It stays empty without a span. */
        final Deque<Jump> history = new ArrayDeque<>();

        /** How many jumps in the history belong to each element. */
        final int[] jumpsHeld;

        /** The counter at the last call of {@link CountWindows#slideTo}. */
        final double[] lastCounter;

        Window(Declarations.Window declared, double span) {
            this.declared = declared;
            this.span = span;
            counter = declared.counter().first();
            sum = new double[declared.counter().axes().size()];
            jumpsHeld = new int[sum.length];
            lastCounter = new double[sum.length];
        }

        /** When the oldest gain leaves the window. */
        double nextExpiry() {
            return history.isEmpty()
                    ? Double.POSITIVE_INFINITY
                    : history.getFirst().time() + span;
        }
    }

    private final Window[] windows;
    private final double longestSpan;

    /** The number of jumps in all the histories. */
    private int jumps;

    /** @param spans the span of each of the model's windows, or 0 for one that counts since the row before */
    CountWindows(Model model, double[] spans) {
        List<Declarations.Window> declared = model.declared().reporting().windows();
        windows = new Window[spans.length];
        Arrays.setAll(windows, i -> new Window(declared.get(i), spans[i]));
        longestSpan = Arrays.stream(spans).max().orElse(0);
    }

    /** Makes an independent copy. */
    CountWindows(CountWindows original) {
        windows = new Window[original.windows.length];
        Arrays.setAll(windows, i -> new Window(original.windows[i].declared, original.windows[i].span));
        longestSpan = original.longestSpan;
        copyFrom(original);
    }

    /** Overwrites these windows with those of a different run of the same point. */
    void copyFrom(CountWindows other) {
        for (int i = 0; i < windows.length; i++) {
            Window to = windows[i];
            Window from = other.windows[i];
            System.arraycopy(from.sum, 0, to.sum, 0, to.sum.length);
            System.arraycopy(from.jumpsHeld, 0, to.jumpsHeld, 0, to.sum.length);
            System.arraycopy(from.lastCounter, 0, to.lastCounter, 0, to.sum.length);
            to.history.clear();
            to.history.addAll(from.history);
        }
        jumps = other.jumps;
    }

    /** The longest span, or 0 if no window has one. */
    double longestSpan() {
        return longestSpan;
    }

    /** Restarts the windows that count since the row before. */
    void markRow() {
        for (Window window : windows) {
            if (window.span == 0) {
                Arrays.fill(window.sum, 0);
            }
        }
    }

    /**
     * Moves the windows on to a time, and writes their counts in the state. Whatever the state's counters have gained since
     * the last call is taken to have happened at this time.
     *
     * @param tolerance a gain that is due to leave its window up to this long after the time leaves it already
     */
    void slideTo(double time, double tolerance, double[] state) {
        for (Window window : windows) {
            for (int k = 0; k < window.sum.length; k++) {
                double gain = state[window.counter + k] - window.lastCounter[k];
                if (gain != 0) {
                    window.lastCounter[k] = state[window.counter + k];
                    addJump(window, time, k, gain);
                }
            }
            while (window.nextExpiry() <= time + tolerance) {
                dropOldest(window);
            }
            System.arraycopy(window.sum, 0, state, window.declared.value().first(), window.sum.length);
        }
        if (jumps > MAX_JUMPS) {
            throw new SolveFailedException("the span of new holds more than the limit of " + Words.count(MAX_JUMPS)
                    + " events; shorten it, or use tau-leap");
        }
    }

    /** The next time at which a gain leaves a window, or infinity. */
    double nextExpiry() {
        double earliest = Double.POSITIVE_INFINITY;
        for (Window window : windows) {
            earliest = Math.min(earliest, window.nextExpiry());
        }
        return earliest;
    }

    private void addJump(Window window, double time, int element, double amount) {
        window.sum[element] += amount;
        if (window.span > 0) {
            window.history.addLast(new Jump(time, element, amount));
            window.jumpsHeld[element]++;
            jumps++;
        }
    }

    /** Removes a window's oldest gain. An element with no jumps left is exactly 0, whatever rounding would leave. */
    private void dropOldest(Window window) {
        Jump jump = window.history.removeFirst();
        int k = jump.element();
        window.sum[k] = --window.jumpsHeld[k] == 0 ? 0 : window.sum[k] - jump.amount();
        jumps--;
    }
}
