package org.episweep.solvers.numerics.random;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The history of each particle of a filter, as a tree in which copies share their past. A branch with no living descendant is garbage,
 * so with resampling it holds far fewer than particles times records (Jacob, Murray and Rubenthaler 2015).
 */
public final class Genealogy {
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Entry(@Nullable Entry earlier, double[] values) {}

    private final @Nullable Entry[] latest;

    public Genealogy(int particles) {
        latest = new Entry[particles];
    }

    /** Adds a record to a particle's history. The array is kept. */
    public void append(int particle, double[] values) {
        latest[particle] = new Entry(latest[particle], values);
    }

    /** Gives one particle the history of another. */
    public void copy(int from, int to) {
        latest[to] = latest[from];
    }

    /** The records of a particle and its ancestors, from the first. */
    public List<double[]> historyOf(int particle) {
        List<double[]> history = new ArrayList<>();
        for (Entry entry = latest[particle]; entry != null; entry = entry.earlier()) {
            history.add(entry.values());
        }
        Collections.reverse(history);
        return history;
    }
}
