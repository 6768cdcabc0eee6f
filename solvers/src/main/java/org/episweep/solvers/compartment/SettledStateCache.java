package org.episweep.solvers.compartment;

import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.SolverOptions;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.orbit.SettledStates;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the states that models have settled to, since the policies of a sweep mostly start from the same one. All the threads of a
 * process share it. An entry may be lost at any time, which costs only the time to find it again.
 */
final class SettledStateCache {
    /** The most memory that the entries may take, which is a sixteenth of the heap. */
    private static final long MAX_BYTES = Runtime.getRuntime().maxMemory() / 16;

    private static final int ENTRY_OVERHEAD_BYTES = 256;

    /** The least recently used entry comes first. */
    private static final Map<Key, Entry> ENTRIES = new LinkedHashMap<>(16, 0.75f, true);

    private static long bytes;

    /** A settling model is known by its identity, and by the values of only those parameters that it reads. */
    private record Key(Model model, ByteBuffer parameters, double start, SolverOptions.Accuracy accuracy) {}

    /** The states, or else why there are none. Finding that nothing settles takes longest of all. */
    private record Entry(@Nullable SettledStates states, String failure, long bytes) {}

    private SettledStateCache() {}

    /** The result of {@link SettledStates#of}, which is computed unless it is already known. */
    static SettledStates statesOf(BoundModel settling, double start, SolverOptions.Accuracy accuracy) {
        Key key = new Key(settling.model(), settling.parametersOfDynamics(), start, accuracy);
        Entry entry = find(key);
        if (entry == null) {
            long ofKey = (long) ENTRY_OVERHEAD_BYTES + key.parameters().capacity();
            try {
                SettledStates states = SettledStates.of(settling, start, accuracy);
                entry = new Entry(
                        states,
                        "",
                        ofKey
                                + (long) Double.BYTES
                                        * states.periods()
                                        * settling.model().size());
            } catch (SolveFailedException failed) {
                entry = new Entry(null, String.valueOf(failed.getMessage()), ofKey);
            }
            add(key, entry);
        }
        if (entry.states() == null) {
            throw new SolveFailedException(entry.failure());
        }
        return entry.states();
    }

    private static synchronized @Nullable Entry find(Key key) {
        return ENTRIES.get(key);
    }

    private static synchronized void add(Key key, Entry entry) {
        bytes += ENTRIES.putIfAbsent(key, entry) == null ? entry.bytes() : 0;
        for (Iterator<Entry> oldest = ENTRIES.values().iterator(); bytes > MAX_BYTES; oldest.remove()) {
            bytes -= oldest.next().bytes();
        }
    }
}
