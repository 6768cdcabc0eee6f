package org.episweep.solvers.compartment.course;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.file.Declarations.Window;
import org.episweep.solvers.compartment.file.Stock;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.numerics.ode.Chebyshev;
import org.episweep.solvers.numerics.ode.Step;
import org.jspecify.annotations.Nullable;

/**
 * The counts of {@code new} along the solution of the equations. They are added up from each step's own gain, since a
 * difference of totals would have no digits left in the tail of an epidemic.
 */
final class RecentCounts {
    private static final int MAX_KEPT = 40_000_000;

    /** A step, or with no curve an event, and what it has added to each count. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Past(
            double start,
            double end,
            double[] gain,
            @Nullable Chebyshev curve) {}

    private final List<Window> windows;
    private final double[] spans;
    private final double longest;
    private final int first;
    private final double[] sinceRow;
    private final double[] partial;
    private final Deque<Past> history = new ArrayDeque<>();

    RecentCounts(BoundModel bound) {
        Model model = bound.model();
        windows = model.declared().observed().windows();
        spans = Watched.of(model).spans(bound);
        longest = Arrays.stream(spans).max().orElse(0);
        first = windows.stream()
                .mapToInt(window -> window.counter().first())
                .min()
                .orElse(0);
        sinceRow = new double
                [windows.stream()
                                .mapToInt(window -> window.counter().end())
                                .max()
                                .orElse(0)
                        - first];
        partial = new double[sinceRow.length];
    }

    boolean exist() {
        return !windows.isEmpty();
    }

    /** Those that are over a set time. */
    DoubleStream spans() {
        return Arrays.stream(spans).filter(span -> span > 0);
    }

    /** Takes in a step that is over. */
    void add(Step step) {
        add(new Past(
                step.start(),
                step.end(),
                own(step.gainAt(step.end())),
                longest > 0 ? new Chebyshev(step.start(), step.end(), time -> own(step.gainAt(time))) : null));
    }

    /** Takes in what an event has added to the state. */
    void add(double time, double[] gain) {
        add(new Past(time, time, own(gain), null));
    }

    /** Starts the counts since the row before again, given the gain so far of the step that the row is in. */
    void markRow(double[] gain) {
        Arrays.setAll(sinceRow, i -> -gain[first + i]);
    }

    /**
     * Puts the counts at a time in the state.
     *
     * @param gains the gain, up to a time, of the step that this time is in
     * @param since when that step began
     * @param hair an event this near the start of a span is just outside it
     */
    void fill(double time, DoubleFunction<double[]> gains, double since, double hair, double[] state) {
        double[] now = gains.apply(time);
        for (int w = 0; w < spans.length; w++) {
            double start = time - spans[w];
            double[] sums = spans[w] == 0
                    ? sinceRow
                    : start > since
                            ? Arrays.stream(own(gains.apply(start)))
                                    .map(gain -> -gain)
                                    .toArray()
                            : after(start, hair);
            Stock counter = windows.get(w).counter();
            for (int k = 0; k < counter.axes().size(); k++) {
                double count = sums[counter.first() - first + k] + now[counter.first() + k];
                state[windows.get(w).value().first() + k] = Math.abs(count) < 1e-200 ? 0 : count;
            }
        }
    }

    private double[] after(double start, double hair) {
        double[] sums = new double[sinceRow.length];
        for (Iterator<Past> earlier = history.descendingIterator(); earlier.hasNext(); ) {
            Past past = earlier.next();
            Chebyshev curve = past.curve();
            if (past.end() <= start + (curve == null ? hair : 0)) {
                break;
            }
            Arrays.fill(partial, 0);
            if (curve != null && past.start() < start) {
                curve.at(start, partial, partial.length);
            }
            for (int i = 0; i < sums.length; i++) {
                sums[i] += past.gain()[i] - partial[i];
            }
        }
        return sums;
    }

    private void add(Past past) {
        Arrays.setAll(sinceRow, i -> sinceRow[i] + past.gain()[i]);
        history.addLast(past);
        while (!history.isEmpty() && history.getFirst().end() <= past.end() - 1.001 * longest) {
            history.removeFirst();
        }
        if (history.size() > MAX_KEPT / (10 * sinceRow.length + 30)) {
            throw new SolveFailedException("the span of new holds too many steps to keep in memory; shorten it");
        }
    }

    private double[] own(double[] state) {
        return Arrays.copyOfRange(state, first, first + sinceRow.length);
    }
}
