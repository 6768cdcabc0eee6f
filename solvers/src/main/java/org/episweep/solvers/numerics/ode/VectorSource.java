package org.episweep.solvers.numerics.ode;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.solvers.numerics.VectorCode;

/** The {@link StepLoops} in the Vector API, for arrays of at least {@link VectorCode#WIDEST}. */
final class VectorSource {
    // A vector read across earlier stores waits for them all, so what is left at the end goes one by one, or first.
    private static final String BODY = """
        public void addWeighted(double[] base, double h, double[] w, double[][] arrays, double[] out, int length) {
            int i = 0;
            %s
            while (i < length) {
                double sum = base[i];
                for (int k = 0; k < arrays.length; k++) {
                    sum += h * w[k] * arrays[k][i];
                }
                out[i++] = sum;
            }
        }

        public void conclude(org.episweep.solvers.numerics.ode.Ending ending, double h) {
            double[] w = ending.weights(), start = ending.start(), gain = ending.gain(), end = ending.end();
            double[] fifth = ending.fifth(), third = ending.third(), measures = ending.measures();
            %s
            long smallest = Double.doubleToRawLongBits(ending.SMALLEST);
            for (int j = start.length %% N == 0 ? 0 : -N; j <= start.length - N; j += N) {
                int i = j < 0 ? start.length - N : j;
                %s
                DoubleVector g = v0.mul(w[0])%s.mul(h);
                DoubleVector a = DoubleVector.fromArray(D, start, i), b = a.add(g);
                v0.mul(w[8])%s.mul(h).intoArray(fifth, i);
                v0.mul(w[16]).add(v4.mul(w[17])).add(v7.mul(w[18])).mul(h).add(g).intoArray(third, i);
                g.intoArray(gain, i);
                b.intoArray(end, i);
                a.abs().reinterpretAsLongs().max(b.abs().reinterpretAsLongs()).max(smallest).reinterpretAsDoubles().intoArray(measures, i);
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
            LongVector least = DoubleVector.fromArray(D, values, 0).reinterpretAsLongs();
            int i = N;
            for (; i <= length - N; i += N) {
                least = least.min(DoubleVector.fromArray(D, values, i).reinterpretAsLongs());
            }
            long bits = least.reduceLanes(VectorOperators.MIN);
            for (; i < length; i++) {
                bits = Math.min(bits, Double.doubleToRawLongBits(values[i]));
            }
            return bits >= Double.doubleToRawLongBits(bound);
        }
        """.formatted(
                    sums(6) + sums(2) + sums(1),
                    each(0, 8, "double[] p# = ending.slopes()[#];"),
                    each(0, 8, "DoubleVector v# = DoubleVector.fromArray(D, p#, i);"),
                    each(1, 8, ".add(v#.mul(w[#]))"),
                    each(1, 8, ".add(v#.mul(w[8 + #]))"));

    private VectorSource() {}

    static StepLoops compile() {
        return VectorCode.compile(StepLoops.class, BODY);
    }

    /** A loop in which so many vectors of sums stay in registers while the arrays go by. */
    private static String sums(int count) {
        return "while (i + " + count + " * N <= length) {\n"
                + each(0, count, "DoubleVector s# = DoubleVector.fromArray(D, base, i + # * N);")
                + """
                for (int k = 0; k < arrays.length; k++) {
                    double[] p = arrays[k];
                    DoubleVector x = DoubleVector.broadcast(D, h * w[k]);
                """
                + each(0, count, "s# = s#.add(DoubleVector.fromArray(D, p, i + # * N).mul(x));")
                + "}\n"
                + each(0, count, "s#.intoArray(out, i + # * N);")
                + "i += " + count + " * N;\n}\n";
    }

    private static String each(int from, int to, String statement) {
        return IntStream.range(from, to)
                .mapToObj(i -> statement.replace("#", Integer.toString(i)) + "\n")
                .collect(Collectors.joining());
    }
}
