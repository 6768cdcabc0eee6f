package org.episweep.solvers.formula.terms;

import java.util.Arrays;
import org.episweep.solvers.numerics.linear.Spectrum;

/**
 * The operations on a program's slots that are not elementwise. Generated code calls them by name. In each method,
 * {@code from} is the first slot of the argument and {@code to} is the first slot of the result.
 */
public final class Loops {
    private Loops() {}

    /** Sums an array of the shape [outer][count][inner] along its middle axis. */
    public static void sum(double[] slots, int from, int to, int outer, int count, int inner) {
        for (int o = 0; o < outer; o++) {
            for (int i = 0; i < inner; i++) {
                slots[to + o * inner + i] = total(slots, from + o * count * inner + i, inner, count);
            }
        }
    }

    /**
     * Shifts an array of the shape [outer][count][inner] by one position along its middle axis. The first position of
     * the result is never written, so it keeps its initial 0.
     */
    public static void shift(double[] slots, int from, int to, int outer, int count, int inner) {
        for (int start = 0; start < outer * count * inner; start += count * inner) {
            System.arraycopy(slots, from + start, slots, to + start + inner, (count - 1) * inner);
        }
    }

    /**
     * Copies the table entry that a key selects, or fills the result with NaN if the key is NaN.
     *
     * @param edges the first slot of the table's {@code count} ascending edges
     * @param ahead how many entries to move on from the last edge that the key has reached
     * @param values the first slot of the table's entries, each of which has {@code size} elements
     */
    public static void lookUp(
            double[] slots, double key, int edges, int count, int ahead, int values, int to, int size) {
        if (Double.isNaN(key)) {
            Arrays.fill(slots, to, to + size, key);
        } else {
            System.arraycopy(slots, values + size * tableIndex(slots, edges, count, key, ahead), slots, to, size);
        }
    }

    /** One element of the table entry that {@link #lookUp} would copy, where {@code values} is that element's slot in the first entry. */
    public static double entry(double[] slots, double key, int edges, int count, int ahead, int values, int size) {
        return Double.isNaN(key) ? key : slots[values + size * tableIndex(slots, edges, count, key, ahead)];
    }

    /** The spectral radius of the square matrix with {@code size} rows that starts at slot {@code from}. */
    public static double radius(double[] slots, int from, int size) {
        return Spectrum.radius(Arrays.copyOfRange(slots, from, from + size * size), size);
    }

    /** Adds up {@code count} slots that are {@code stride} apart, in ascending order. */
    static double total(double[] slots, int from, int stride, int count) {
        double sum = 0;
        for (int k = 0; k < count; k++) {
            sum += slots[from + k * stride];
        }
        return sum;
    }

    /**
     * Finds by binary search the index of the last edge that is at most the key, adds {@code ahead}, and clamps the
     * result to the table.
     */
    static int tableIndex(double[] slots, int edges, int count, double key, int ahead) {
        int reached = 0;
        for (int high = count; reached < high; ) {
            int middle = (reached + high) >>> 1;
            if (key < slots[edges + middle]) {
                high = middle;
            } else {
                reached = middle + 1;
            }
        }
        return Math.max(0, Math.min(count - 1, reached - 1 + ahead));
    }
}
