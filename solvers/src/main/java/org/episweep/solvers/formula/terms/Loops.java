package org.episweep.solvers.formula.terms;

import java.util.Arrays;
import org.episweep.solvers.numerics.linear.Spectrum;

/** The operations on a program's slots that are not elementwise. Generated code calls them. */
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

    /** Moves such an array on by one along its middle axis. */
    public static void shift(double[] slots, int from, int to, int outer, int count, int inner) {
        for (int start = 0; start < outer * count * inner; start += count * inner) {
            System.arraycopy(slots, from + start, slots, to + start + inner, (count - 1) * inner);
        }
    }

    /** Copies the entry of a table that belongs to a key. */
    public static void lookUp(
            double[] slots, double key, int edges, int count, int ahead, int values, int to, int size) {
        if (Double.isNaN(key)) {
            Arrays.fill(slots, to, to + size, key);
        } else {
            System.arraycopy(slots, values + size * entry(slots, edges, count, key, ahead), slots, to, size);
        }
    }

    public static double radius(double[] slots, int from, int size) {
        return Spectrum.radius(Arrays.copyOfRange(slots, from, from + size * size), size);
    }

    static double total(double[] slots, int from, int stride, int count) {
        double sum = 0;
        for (int k = 0; k < count; k++) {
            sum += slots[from + k * stride];
        }
        return sum;
    }

    static int entry(double[] slots, int edges, int count, double key, int ahead) {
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
