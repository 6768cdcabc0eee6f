package org.episweep.solvers.compartment.course;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.numerics.ode.Chebyshev;
import org.episweep.solvers.numerics.ode.Step;
import org.jspecify.annotations.Nullable;

/**
 * The windows behind {@code new} in one run, whether of the differential equations or random. For example, {@code
 * new(onsets, 7)} is what the counter {@code onsets} gained in the last 7 units of time, and {@code new(onsets)} is what
 * it gained since the row before.
 *
 * <p>A window keeps the gains themselves, and never subtracts the counter's earlier total from its present one. In the
 * tail of an epidemic that difference would have no digits left. For the same reason, {@link #writeAt} adds up a window
 * afresh at every reading. A random run cannot afford that at each of its events, so {@link #slideTo} keeps a running
 * sum, which is exact for whole people.
 */
public final class CountWindows {
    /** The limit on the memory for integration steps, in doubles. */
    private static final int MAX_DOUBLES_IN_STEPS = 40_000_000;

    private static final int MAX_JUMPS = 5_000_000;

    /** Steps are kept for this multiple of the longest span, so that rounding never drops one that a window reaches. */
    private static final double SPANS_KEPT = 1.001;

    /** A count below this is reported as 0, as a compartment is. */
    private static final double SMALLEST_COUNT = 1e-200;

    /** An immutable entry in a window's history. */
    private sealed interface Gain {
        double end();
    }

    /** A gain in one instant to one element of a counter, from a scheduled event or from a change in a random run. */
    private record Jump(double end, int element, double amount) implements Gain {}

    /** The gain of every counter over one integration step: in all, and as a curve of the time within the step. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record StepGain(double start, double end, double[] amounts, Chebyshev curve) implements Gain {}

    /** One use of {@code new}. Its arrays have an entry for each element of its counter. */
    private static final class Window {
        final Declarations.Window declared;

        /** The index of the counter's first element in the state vector. */
        final int counter;

        /** The length of time that the window covers, or 0 if it counts since the row before. */
        final double span;

        /** The gain since the row before or, in a random run with a span, the sum of the history. */
        final double[] sum;

        /** The gains that the window may still cover, oldest first. It stays empty without a span. */
        final Deque<Gain> history = new ArrayDeque<>();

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
                    : history.getFirst().end() + span;
        }
    }

    private final Window[] windows;
    private final double longestSpan;

    /** The part of the state vector that holds the windows' counters, with its end excluded. */
    private final int firstCounter;

    private final int countersEnd;

    /** The number of jumps in all the histories. */
    private int jumps;

    /** @param spans the span of each of the model's windows, or 0 for one that counts since the row before */
    public CountWindows(Model model, double[] spans) {
        List<Declarations.Window> declared = model.declared().reporting().windows();
        windows = new Window[spans.length];
        Arrays.setAll(windows, i -> new Window(declared.get(i), spans[i]));
        longestSpan = Arrays.stream(spans).max().orElse(0);
        firstCounter = declared.stream()
                .mapToInt(window -> window.counter().first())
                .min()
                .orElse(0);
        countersEnd = declared.stream()
                .mapToInt(window -> window.counter().end())
                .max()
                .orElse(0);
    }

    /** Makes an independent copy. */
    public CountWindows(CountWindows original) {
        windows = new Window[original.windows.length];
        Arrays.setAll(windows, i -> new Window(original.windows[i].declared, original.windows[i].span));
        longestSpan = original.longestSpan;
        firstCounter = original.firstCounter;
        countersEnd = original.countersEnd;
        copyFrom(original);
    }

    /** Overwrites these windows with those of a different run of the same point. */
    public void copyFrom(CountWindows other) {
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

    /** Whether the model uses {@code new} at all. */
    boolean exist() {
        return windows.length > 0;
    }

    /** The spans of the windows that have one. */
    DoubleStream spans() {
        return Arrays.stream(windows).mapToDouble(window -> window.span).filter(span -> span > 0);
    }

    /** The longest span, or 0 if no window has one. */
    public double longestSpan() {
        return longestSpan;
    }

    /**
     * Restarts the windows that count since the row before.
     *
     * @param gainInStep for a row inside an integration step, what each entry of the state has gained since the step
     *     began, which {@link #addStep} will add again; otherwise null
     */
    public void markRow(double @Nullable [] gainInStep) {
        for (Window window : windows) {
            for (int k = 0; window.span == 0 && k < window.sum.length; k++) {
                window.sum[k] = gainInStep == null ? 0 : -gainInStep[window.counter + k];
            }
        }
    }

    /** Records the gains of an integration step that is over. */
    void addStep(Step step) {
        double[] amounts = counters(step.gainAt(step.end()));
        StepGain gain = longestSpan > 0
                ? new StepGain(
                        step.start(),
                        step.end(),
                        amounts,
                        new Chebyshev(step.start(), step.end(), time -> counters(step.gainAt(time))))
                : null;
        for (Window window : windows) {
            if (gain != null && window.span > 0) {
                window.history.addLast(gain);
                while (window.history.size() > 1
                        && window.history.getFirst().end() <= step.end() - SPANS_KEPT * longestSpan) {
                    dropOldest(window);
                }
                // Each event has a jump for every element, and the rest of the history is steps.
                int steps = window.history.size() - window.sum.length * window.jumpsHeld[0];
                // A step holds ten doubles for each counter, and its objects take the room of about thirty more.
                if (steps > MAX_DOUBLES_IN_STEPS / (10 * amounts.length + 30)) {
                    throw new SolveFailedException(
                            "the span of new holds too many steps to keep in memory; shorten it");
                }
            } else {
                Arrays.setAll(window.sum, k -> window.sum[k] + amounts[window.counter - firstCounter + k]);
            }
        }
    }

    /** Records what a scheduled event in the differential equations has added to each entry of the state, even 0. */
    void addEvent(double time, double[] gain) {
        for (Window window : windows) {
            for (int k = 0; k < window.sum.length; k++) {
                addJump(window, time, k, gain[window.counter + k]);
            }
        }
        requireRoomForJumps();
    }

    /**
     * Writes every window's count in the state, for a time within or just after the integration steps so far.
     *
     * @param gainInStep gives what each entry of the state has gained from the start of the current step up to a time
     * @param stepStart when the current step began
     * @param tolerance an event up to this long after the start of a window counts as at that start, and is left out
     */
    void writeAt(double time, DoubleFunction<double[]> gainInStep, double stepStart, double tolerance, double[] state) {
        double[] current = gainInStep.apply(time);
        for (Window window : windows) {
            double start = time - window.span;
            double[] earlier = window.sum;
            if (window.span > 0 && start > stepStart) {
                earlier = Arrays.stream(gainInStep.apply(start), window.counter, window.counter + window.sum.length)
                        .map(gain -> -gain)
                        .toArray();
            } else if (window.span > 0) {
                earlier = sumOfGainsAfter(window, start, tolerance);
            }
            for (int k = 0; k < earlier.length; k++) {
                double count = earlier[k] + current[window.counter + k];
                state[window.declared.value().first() + k] = Math.abs(count) < SMALLEST_COUNT ? 0 : count;
            }
        }
    }

    /**
     * Moves the windows of a random run on to a time, and writes their counts in the state. Whatever the state's counters
     * have gained since the last call is taken to have happened at this time.
     *
     * @param tolerance a gain that is due to leave its window up to this long after the time leaves it already
     */
    public void slideTo(double time, double tolerance, double[] state) {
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
        requireRoomForJumps();
    }

    /** The next time at which a gain leaves a window of a random run, or infinity. */
    public double nextExpiry() {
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
        if (window.history.removeFirst() instanceof Jump jump) {
            int k = jump.element();
            window.sum[k] = --window.jumpsHeld[k] == 0 ? 0 : window.sum[k] - jump.amount();
            jumps--;
        }
    }

    private void requireRoomForJumps() {
        if (jumps > MAX_JUMPS) {
            throw new SolveFailedException("the span of new holds more than the limit of " + Words.count(MAX_JUMPS)
                    + " events; shorten it, or use tau-leap");
        }
    }

    /** Adds up a window's history after a time, newest first, with the later part of any step that holds that time. */
    private double[] sumOfGainsAfter(Window window, double start, double tolerance) {
        double[] sums = new double[window.sum.length];
        int offset = window.counter - firstCounter;
        for (Iterator<Gain> older = window.history.descendingIterator(); older.hasNext(); ) {
            Gain gain = older.next();
            if (gain instanceof StepGain step && step.end() > start) {
                double[] beforeStart = null;
                if (step.start() < start) {
                    beforeStart = new double[offset + sums.length];
                    step.curve().at(start, beforeStart, beforeStart.length);
                }
                for (int k = 0; k < sums.length; k++) {
                    sums[k] += step.amounts()[offset + k] - (beforeStart == null ? 0 : beforeStart[offset + k]);
                }
            } else if (gain instanceof Jump jump && jump.end() > start + tolerance) {
                sums[jump.element()] += jump.amount();
            } else {
                break;
            }
        }
        return sums;
    }

    /** Returns the part of a state vector that holds the windows' counters. */
    private double[] counters(double[] state) {
        return Arrays.copyOfRange(state, firstCounter, countersEnd);
    }
}
