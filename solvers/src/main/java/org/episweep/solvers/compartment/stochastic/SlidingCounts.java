package org.episweep.solvers.compartment.stochastic;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.file.Declarations.Window;
import org.episweep.solvers.compartment.file.Stock;
import org.episweep.solvers.compartment.model.Model;

/** The counts of {@code new} in a random run, which it keeps in the run's state. */
final class SlidingCounts {
    private static final int MAX_KEPT = 5_000_000;

    /** What leaves a count, and when. */
    private record Expiry(double time, int cell, double amount) {}

    private final List<Window> windows;
    private final Model model;
    private final double[] spans;
    private final double[] seen;
    private PriorityQueue<Expiry> expiries =
            new PriorityQueue<>(Comparator.comparingDouble(Expiry::time).thenComparingInt(Expiry::cell));

    /** How many expiries each count awaits. With none it is exactly 0, whatever rounding would leave. */
    private final int[] awaited;

    SlidingCounts(Model model, double[] spans) {
        this.model = model;
        this.spans = spans;
        windows = model.declared().observed().windows();
        seen = new double[model.countedSize()];
        awaited = new int[model.declared().observed().size()];
    }

    SlidingCounts copy() {
        SlidingCounts copy = new SlidingCounts(model, spans);
        copy.copyFrom(this);
        return copy;
    }

    void copyFrom(SlidingCounts other) {
        System.arraycopy(other.seen, 0, seen, 0, seen.length);
        System.arraycopy(other.awaited, 0, awaited, 0, awaited.length);
        expiries = new PriorityQueue<>(other.expiries);
    }

    boolean slides() {
        return Arrays.stream(spans).anyMatch(span -> span > 0);
    }

    double nextExpiry() {
        return expiries.isEmpty()
                ? Double.POSITIVE_INFINITY
                : expiries.element().time();
    }

    /** Takes in what has been counted since the last call, as having happened at this time, and drops what is too old. */
    void update(double time, double hair, double[] state) {
        for (int w = 0; w < spans.length; w++) {
            Stock counter = windows.get(w).counter();
            for (int cell = counter.first(), own = windows.get(w).value().first(), end = counter.end();
                    cell < end;
                    cell++, own++) {
                double gain = state[cell] - seen[cell];
                state[own] += gain;
                if (gain != 0 && spans[w] > 0) {
                    expiries.add(new Expiry(time + spans[w], own, gain));
                    awaited[own]++;
                }
            }
        }
        windows.forEach(window -> System.arraycopy(
                state,
                window.counter().first(),
                seen,
                window.counter().first(),
                window.counter().axes().size()));
        while (nextExpiry() <= time + hair) {
            Expiry due = expiries.remove();
            state[due.cell()] = --awaited[due.cell()] == 0 ? 0 : state[due.cell()] - due.amount();
        }
        if (expiries.size() > MAX_KEPT) {
            throw new SolveFailedException("the span of new holds more than the limit of " + Words.count(MAX_KEPT)
                    + " events; shorten it, or use tau-leap");
        }
    }

    /** Starts the counts since the row before again. */
    void markRow(double[] state) {
        for (int w = 0; w < spans.length; w++) {
            Arrays.fill(
                    state,
                    windows.get(w).value().first(),
                    spans[w] == 0
                            ? windows.get(w).value().end()
                            : windows.get(w).value().first(),
                    0);
        }
    }
}
