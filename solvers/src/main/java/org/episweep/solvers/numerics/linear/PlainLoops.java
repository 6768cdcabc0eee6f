package org.episweep.solvers.numerics.linear;

/** The {@link ArrayLoops} that every JVM runs well. */
final class PlainLoops implements ArrayLoops {
    @Override
    public void addWeighted(
            double[] base, double h, double[] weights, int[] chosen, double[][] arrays, double[] out, int length) {
        // Up to four arrays go into a loop, since entering one costs as much as a short array.
        double[] from = base;
        for (int k = 0, last = chosen.length - 1; k <= last; k += 4) {
            double[] p = arrays[chosen[k]];
            double a = h * weights[k];
            if (k == last) {
                for (int i = 0; i < length; i++) {
                    out[i] = from[i] + a * p[i];
                }
                return;
            }
            double[] q = arrays[chosen[k + 1]];
            double b = h * weights[k + 1];
            if (k + 1 == last) {
                for (int i = 0; i < length; i++) {
                    out[i] = from[i] + a * p[i] + b * q[i];
                }
                return;
            }
            double[] r = arrays[chosen[k + 2]];
            double c = h * weights[k + 2];
            if (k + 2 == last) {
                for (int i = 0; i < length; i++) {
                    out[i] = from[i] + a * p[i] + b * q[i] + c * r[i];
                }
                return;
            }
            double[] s = arrays[chosen[k + 3]];
            double d = h * weights[k + 3];
            for (int i = 0; i < length; i++) {
                out[i] = from[i] + a * p[i] + b * q[i] + c * r[i] + d * s[i];
            }
            from = out;
        }
    }

    @Override
    public void larger(double[] first, double[] second, double floor, double[] out) {
        for (int i = 0; i < out.length; i++) {
            double a = Math.abs(first[i]);
            double b = Math.abs(second[i]) < floor ? floor : Math.abs(second[i]);
            out[i] = a < b ? b : a;
        }
    }

    @Override
    public double largestShare(double[] values, double[] measures) {
        long largest = 0;
        for (int i = 0; i < values.length; i++) {
            largest = Math.max(largest, rank(values[i] / measures[i]));
        }
        return Double.longBitsToDouble(largest);
    }

    @Override
    public boolean allReach(double[] values, int length, double bound) {
        for (int i = 0; i < length; i++) {
            if (!(values[i] >= bound)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void multiply(double[] byColumn, int size, int rows, double[] slots, int from, int to) {
        // Four sums at once do not wait for each other.
        for (int row = 0; row < rows; row += 4) {
            double a = 0;
            double b = 0;
            double c = 0;
            double d = 0;
            for (int k = 0; k < size; k++) {
                double x = slots[from + k];
                a += byColumn[k * size + row] * x;
                b += byColumn[k * size + row + 1] * x;
                c += byColumn[k * size + row + 2] * x;
                d += byColumn[k * size + row + 3] * x;
            }
            slots[to + row] = a;
            slots[to + row + 1] = b;
            slots[to + row + 2] = c;
            slots[to + row + 3] = d;
        }
    }

    /** Magnitudes are in the order of their bits, with NaN last. */
    static long rank(double value) {
        return Double.doubleToRawLongBits(value) & Long.MAX_VALUE;
    }
}
