package org.episweep.solvers.numerics.ode.loops;

import java.util.function.IntFunction;
import org.episweep.solvers.backend.GeneratedCode;
import org.episweep.solvers.backend.VectorCode;

/** Generates the {@link StepLoops} in the Vector API, for arrays of at least {@link VectorCode#WIDEST} elements. */
final class VectorStepLoops {
    // A vector load that overlaps recent stores must wait for them all. The elements left over at the end of an array
    // are therefore handled one by one, or before the rest. No reduction is over longs, since HotSpot has
    // instructions for that only with AVX-512.
    private static final String BODY = """
        public void sumSeries(double[] c, int stride, double x, double[] out, int from, int to) {
            double x1 = x, x2 = x * x, x3 = x2 * x, x4 = x2 * x2;
            for (int j = from; j < to; j += N) {
                int i = Math.min(j, to - N);
                %s.intoArray(out, i);
            }
        }

        public void addWeighted(double[] base, double h, double[] w, double[][] arrays, double[] out, int from, int to) {
            int i = from;
            %s
            while (i < to) {
                double sum = base[i];
                for (int k = 0; k < arrays.length; k++) {
                    sum += h * w[k] * arrays[k][i];
                }
                out[i++] = sum;
            }
        }

        public void finishStep(org.episweep.solvers.numerics.ode.loops.StepArrays step, double h) {
            double[] w = step.weights(), start = step.start(), gain = step.increment(), end = step.end();
            double[] fifth = step.fifthOrderError(), third = step.thirdOrderError(), measures = step.errorScales();
            %s
            long smallest = Double.doubleToRawLongBits(step.SMALLEST_AMOUNT);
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

        public double largestRatio(double[] values, double[] measures) {
            LongVector most = LongVector.zero(LongVector.SPECIES_PREFERRED);
            int i = 0;
            for (; i <= values.length - N; i += N) {
                most = most.max(DoubleVector.fromArray(D, values, i).div(DoubleVector.fromArray(D, measures, i)).abs().reinterpretAsLongs());
            }
            double largest = most.reinterpretAsDoubles().reduceLanes(VectorOperators.MAX);
            for (; i < values.length; i++) {
                largest = Math.max(largest, Math.abs(values[i] / measures[i]));
            }
            return largest;
        }

        public boolean allReach(double[] values, int length, double bound) {
            LongVector least = DoubleVector.fromArray(D, values, 0).reinterpretAsLongs();
            int i = N;
            for (; i <= length - N; i += N) {
                least = least.min(DoubleVector.fromArray(D, values, i).reinterpretAsLongs());
            }
            long bits = Double.doubleToRawLongBits(least.reinterpretAsDoubles().reduceLanes(VectorOperators.MIN));
            for (; i < length; i++) {
                bits = Math.min(bits, Double.doubleToRawLongBits(values[i]));
            }
            return bits >= Double.doubleToRawLongBits(bound);
        }
        """.formatted(
            seriesFrom(0),
            accumulatingLoop(6) + accumulatingLoop(2) + accumulatingLoop(1),
            GeneratedCode.repeat(0, 8, k -> "double[] p" + k + " = step.slopes()[" + k + "];\n"),
            GeneratedCode.repeat(0, 8, k -> "DoubleVector v" + k + " = DoubleVector.fromArray(D, p" + k + ", i);\n"),
            GeneratedCode.repeat(1, 8, k -> ".add(v" + k + ".mul(w[" + k + "]))\n"),
            GeneratedCode.repeat(1, 8, k -> ".add(v" + k + ".mul(w[8 + " + k + "]))\n"));

    private VectorStepLoops() {}

    static StepLoops compile() {
        return VectorCode.compile(StepLoops.class, BODY);
    }

    /**
     * Generates a loop of {@code addWeighted} that keeps {@code count} vectors of sums in registers while it runs
     * through the arrays.
     */
    private static String accumulatingLoop(int count) {
        return "while (i + " + count + " * N <= to) {\n"
                + GeneratedCode.repeat(
                        0,
                        count,
                        k -> "DoubleVector s" + k + " = DoubleVector.fromArray(D, base, i + " + k + " * N);\n")
                + """
                for (int k = 0; k < arrays.length; k++) {
                    double[] p = arrays[k];
                    DoubleVector x = DoubleVector.broadcast(D, h * w[k]);
                """
                + GeneratedCode.repeat(
                        0,
                        count,
                        k -> "s" + k + " = s" + k + ".add(DoubleVector.fromArray(D, p, i + " + k + " * N).mul(x));\n")
                + "}\n"
                + GeneratedCode.repeat(0, count, k -> "s" + k + ".intoArray(out, i + " + k + " * N);\n")
                + "i += " + count + " * N;\n}\n";
    }

    /** Generates the sum of a series' terms above some power, in groups of four. */
    private static String seriesFrom(int power) {
        IntFunction<String> term =
                k -> "DoubleVector.fromArray(D, c, i + " + (power + k - 1) + " * stride).mul(x" + k + ")";
        String group =
                "%s.add(%s).add(%s.add(%s))".formatted(term.apply(1), term.apply(2), term.apply(3), term.apply(4));
        return power + 4 == StepLoops.DEGREE ? group : seriesFrom(power + 4) + ".mul(x4).add(" + group + ")";
    }
}
