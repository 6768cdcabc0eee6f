package org.episweep.solvers.compartment.course;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.numerics.ode.Chebyshev;
import org.episweep.solvers.numerics.ode.Step;
import org.jspecify.annotations.Nullable;

/** A use of {@code new} with a span, such as {@code new(onsets, 7)}. It is added up afresh at every reading. */
final class CountOverSpan extends FlowCount {
    /** The limit on the memory for the history, in doubles. */
    private static final int MAX_DOUBLES = 40_000_000;

    /** Gains are kept for this multiple of the span, so that rounding never drops one that the span reaches. */
    private static final double SPANS_KEPT = 1.001;

    /**
     * What each element of the counter gained over one integration step, or in one event.
     *
     * @param curve for a step, the gain up to each time within it
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Gain(
            double start,
            double end,
            double[] amounts,
            @Nullable Chebyshev curve) {}

    private final double span;

    /** The gains that the span may still cover, oldest first. */
    private final Deque<Gain> history = new ArrayDeque<>();

    private final double[] sums = new double[size];
    private final double[] beforeSpan = new double[size];

    CountOverSpan(Declarations.Window declared, double span) {
        super(declared);
        this.span = span;
    }

    @Override
    void addStep(Step step) {
        Chebyshev curve = new Chebyshev(step.start(), step.end(), time -> own(gainAt(time, step)));
        add(new Gain(step.start(), step.end(), curve.last(), curve));
    }

    @Override
    void addEvent(double time, double[] added) {
        add(new Gain(time, time, own(added), null));
    }

    @Override
    void writeAt(double time, @Nullable Step step, double tolerance, double[] state) {
        double start = time - span;
        if (step != null && start > step.start()) {
            double[] gain = gainAt(start, step);
            for (int k = 0; k < size; k++) {
                sums[k] = -gain[counter + k];
            }
        } else {
            sumHistoryAfter(start, tolerance);
        }
        double[] gain = gainAt(time, step);
        for (int k = 0; k < size; k++) {
            write(k, sums[k] + gain[counter + k], state);
        }
    }

    private void add(Gain gain) {
        history.addLast(gain);
        while (history.size() > 1 && history.getFirst().end() <= gain.end() - SPANS_KEPT * span) {
            history.removeFirst();
        }
        // A step holds ten doubles for each element, and its objects take the room of about thirty more.
        if (history.size() > MAX_DOUBLES / (10 * size + 30)) {
            throw new SolveFailedException("the span of new holds too many steps to keep in memory; shorten it");
        }
    }

    /** Puts in {@link #sums} the history after a time, added newest first, with the later part of any step that holds that time. */
    private void sumHistoryAfter(double start, double tolerance) {
        Arrays.fill(sums, 0);
        for (Iterator<Gain> older = history.descendingIterator(); older.hasNext(); ) {
            Gain gain = older.next();
            Chebyshev curve = gain.curve();
            if (gain.end() <= start + (curve == null ? tolerance : 0)) {
                return;
            }
            boolean inPart = false;
            if (curve != null && gain.start() < start) {
                curve.at(start, beforeSpan, size);
                inPart = true;
            }
            for (int k = 0; k < size; k++) {
                sums[k] += gain.amounts()[k] - (inPart ? beforeSpan[k] : 0);
            }
        }
    }

    /** Copies the counter's elements out of an array that is laid out as the state vector. */
    private double[] own(double[] state) {
        return Arrays.copyOfRange(state, counter, counter + size);
    }
}
