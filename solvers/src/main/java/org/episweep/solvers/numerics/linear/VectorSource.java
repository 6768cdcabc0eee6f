package org.episweep.solvers.numerics.linear;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.solvers.numerics.VectorCode;

/** The {@link ArrayLoops} in the Vector API, for arrays of at least {@link VectorCode#WIDEST}. */
final class VectorSource {
    // A vector read across earlier stores waits for them all, so what is left at the end goes one by one.
    private static final String BODY = """
        public void addWeighted(double[] base, double h, double[] w, int[] chosen, double[][] arrays, double[] out, int length) {
            int i = 0;
            %s
            while (i < length) {
                double sum = base[i];
                for (int k = 0; k < chosen.length; k++) {
                    sum += h * w[k] * arrays[chosen[k]][i];
                }
                out[i++] = sum;
            }
        }

        public void larger(double[] first, double[] second, double floor, double[] out) {
            int i = 0;
            for (; i <= out.length - N; i += N) {
                DoubleVector a = DoubleVector.fromArray(D, first, i).abs();
                DoubleVector b = DoubleVector.fromArray(D, second, i).abs();
                b = b.blend(floor, b.lt(floor));
                ((DoubleVector) a.blend(b, a.lt(b))).intoArray(out, i);
            }
            for (; i < out.length; i++) {
                double a = Math.abs(first[i]), b = Math.abs(second[i]);
                b = b < floor ? floor : b;
                out[i] = a < b ? b : a;
            }
        }

        public double largestShare(double[] values, double[] measures) {
            LongVector most = LongVector.zero(LongVector.SPECIES_PREFERRED);
            int i = 0;
            for (; i <= values.length - N; i += N) {
                most = most.max(DoubleVector.fromArray(D, values, i).div(DoubleVector.fromArray(D, measures, i)).abs().reinterpretAsLongs());
            }
            long largest = most.reduceLanes(VectorOperators.MAX);
            for (; i < values.length; i++) {
                largest = Math.max(largest, Double.doubleToRawLongBits(Math.abs(values[i] / measures[i])));
            }
            return Double.longBitsToDouble(largest);
        }

        public boolean allReach(double[] values, int length, double bound) {
            int i = 0;
            int reached = 0;
            for (; i <= length - N; i += N) {
                reached += DoubleVector.fromArray(D, values, i).compare(VectorOperators.GE, bound).trueCount();
            }
            for (; i < length; i++) {
                reached += values[i] >= bound ? 1 : 0;
            }
            return reached == length;
        }

        public void multiply(double[] byColumn, int size, int rows, double[] slots, int from, int to) {
            for (int row = 0; row < rows; row += 2 * N) {
                int first = Math.min(row, rows - N);
                int second = Math.min(row + N, rows - N);
                DoubleVector a = DoubleVector.zero(D);
                DoubleVector b = a;
                for (int k = 0; k < size; k++) {
                    DoubleVector x = DoubleVector.broadcast(D, slots[from + k]);
                    a = a.add(DoubleVector.fromArray(D, byColumn, k * size + first).mul(x));
                    b = b.add(DoubleVector.fromArray(D, byColumn, k * size + second).mul(x));
                }
                a.intoArray(slots, to + first);
                b.intoArray(slots, to + second);
            }
        }
        """.formatted(sums(6) + sums(2) + sums(1));

    private VectorSource() {}

    static ArrayLoops compile() {
        return VectorCode.compile(ArrayLoops.class, BODY);
    }

    /** A loop in which so many vectors of sums stay in registers while the arrays go by. */
    private static String sums(int count) {
        return "while (i + " + count + " * N <= length) {\n"
                + each(count, "DoubleVector s# = DoubleVector.fromArray(D, base, i + # * N);")
                + """
                for (int k = 0; k < chosen.length; k++) {
                    double[] p = arrays[chosen[k]];
                    DoubleVector x = DoubleVector.broadcast(D, h * w[k]);
                """
                + each(count, "s# = s#.add(DoubleVector.fromArray(D, p, i + # * N).mul(x));")
                + "}\n"
                + each(count, "s#.intoArray(out, i + # * N);")
                + "i += " + count + " * N;\n}\n";
    }

    private static String each(int count, String statement) {
        return IntStream.range(0, count)
                .mapToObj(i -> statement.replace("#", Integer.toString(i)) + "\n")
                .collect(Collectors.joining());
    }
}
