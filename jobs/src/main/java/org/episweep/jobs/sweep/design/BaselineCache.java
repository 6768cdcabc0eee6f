package org.episweep.jobs.sweep.design;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.episweep.solvers.numerics.random.RandomStreams;
import org.jspecify.annotations.Nullable;

/**
 * Remembers a deterministic solver's outputs at the baselines that it has solved, since many policies share each baseline. All the
 * threads of a process use it. An entry may be lost at any time, which costs only the time to solve it again.
 */
public final class BaselineCache {
    /** The most memory that the entries may take, as a share of the heap. */
    private static final double SHARE_OF_HEAP = 1.0 / 16;

    private static final int ENTRY_OVERHEAD_BYTES = 128;

    /** An entry may be in any of this many neighbouring places. */
    private static final int WAYS = 8;

    /** Arrays longer than this are left out of the hash, since most are constant tables. */
    private static final int LONGEST_HASHED = 64;

    /** A solver's inputs, and then its outputs, each as numbers and as other values. No array may change afterwards. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Entry(
            double[] inputNumbers,
            @Nullable Object[] inputObjects,
            double[] outputNumbers,
            @Nullable Object[] outputObjects) {}

    private final AtomicReferenceArray<@Nullable Entry> entries;
    private final AtomicLong bytesLeft =
            new AtomicLong((long) (SHARE_OF_HEAP * (double) Runtime.getRuntime().maxMemory()));

    BaselineCache(long points) {
        entries = new AtomicReferenceArray<>((int) Math.min(
                1 << 22, Math.max(WAYS, Math.min(2 * points, bytesLeft.get() / ENTRY_OVERHEAD_BYTES))));
    }

    public @Nullable Entry find(double[] numbers, @Nullable Object[] objects) {
        int first = placeOf(numbers, objects);
        for (int way = 0; way < WAYS; way++) {
            Entry entry = entries.get((first + way) % entries.length());
            if (entry == null
                    || (Arrays.equals(entry.inputNumbers(), numbers)
                            && Arrays.deepEquals(entry.inputObjects(), objects))) {
                return entry;
            }
        }
        return null;
    }

    /**
     * Adds an entry. Once the memory is used up, it can only take another's place.
     *
     * @param sharedObjects the inputs of an earlier entry, whose lists take no more memory if this one has the very same
     */
    public void add(Entry entry, @Nullable Object[] sharedObjects) {
        int first = placeOf(entry.inputNumbers(), entry.inputObjects());
        for (int way = 0; way < WAYS && bytesLeft.get() > 0; way++) {
            if (entries.compareAndSet((first + way) % entries.length(), null, entry)) {
                bytesLeft.addAndGet(-bytesOf(entry, sharedObjects));
                return;
            }
        }
        if (entries.get(first) != null) {
            entries.set(first, entry);
        }
    }

    private int placeOf(double[] numbers, @Nullable Object[] objects) {
        long hash = 0;
        for (double number : numbers) {
            hash = RandomStreams.derive(hash, Double.doubleToLongBits(number));
        }
        for (Object object : objects) {
            if (object instanceof String || (object instanceof double[] list && list.length <= LONGEST_HASHED)) {
                hash = RandomStreams.derive(
                        hash, object instanceof double[] list ? Arrays.hashCode(list) : object.hashCode());
            } else if (object instanceof double[][] matrix) {
                hash = RandomStreams.derive(hash, Arrays.hashCode(matrix[0]));
            }
        }
        return Math.floorMod(hash, entries.length());
    }

    @SuppressWarnings("ReferenceEquality") // only the very same array shares its memory
    private static long bytesOf(Entry entry, @Nullable Object[] sharedObjects) {
        long numbers = 2L * (entry.inputNumbers().length + entry.outputNumbers().length);
        for (int i = 0; i < sharedObjects.length; i++) {
            Object object = entry.inputObjects()[i];
            if (object != sharedObjects[i]) {
                numbers += object instanceof double[] list
                        ? list.length
                        : object instanceof double[][] matrix ? (long) matrix.length * (matrix[0].length + 2) : 0;
            }
        }
        return ENTRY_OVERHEAD_BYTES + Double.BYTES * numbers;
    }
}
