package org.episweep.solvers.numerics.ode.loops;

/** The {@link StepLoops} in plain Java, which every JVM runs well. */
final class PlainLoops implements StepLoops {
    /** Fewer elements than this are summed one at a time. */
    private static final int SHORTEST_LOOP = 4;

    @Override
    public void sumSeries(double[] coefficients, int stride, double x, double[] out, int from, int to) {
        double x2 = x * x;
        double x3 = x2 * x;
        double x4 = x2 * x2;
        for (int i = from; i < to; i++) {
            double sum = fourTerms(coefficients, (DEGREE - 4) * stride + i, stride, x, x2, x3, x4);
            for (int power = DEGREE - 8; power >= 0; power -= 4) {
                sum = sum * x4 + fourTerms(coefficients, power * stride + i, stride, x, x2, x3, x4);
            }
            out[i] = sum;
        }
    }

    private static double fourTerms(double[] c, int at, int stride, double x, double x2, double x3, double x4) {
        return (c[at] * x + c[at + stride] * x2) + (c[at + 2 * stride] * x3 + c[at + 3 * stride] * x4);
    }

    @Override
    public void addWeighted(
            double[] base, double h, double[] weights, double[][] arrays, double[] out, int first, int end) {
        if (end - first < SHORTEST_LOOP) {
            for (int i = first; i < end; i++) {
                double sum = base[i];
                for (int k = 0; k < arrays.length; k++) {
                    sum += h * weights[k] * arrays[k][i];
                }
                out[i] = sum;
            }
            return;
        }
        // Each loop adds up to four arrays, because entering a loop costs as much as running through a short array.
        double[] from = base;
        for (int k = 0, last = arrays.length - 1; k <= last; k += 4) {
            double[] p = arrays[k];
            double a = h * weights[k];
            if (k == last) {
                for (int i = first; i < end; i++) {
                    out[i] = from[i] + a * p[i];
                }
                return;
            }
            double[] q = arrays[k + 1];
            double b = h * weights[k + 1];
            if (k + 1 == last) {
                for (int i = first; i < end; i++) {
                    out[i] = from[i] + a * p[i] + b * q[i];
                }
                return;
            }
            double[] r = arrays[k + 2];
            double c = h * weights[k + 2];
            if (k + 2 == last) {
                for (int i = first; i < end; i++) {
                    out[i] = from[i] + a * p[i] + b * q[i] + c * r[i];
                }
                return;
            }
            double[] s = arrays[k + 3];
            double d = h * weights[k + 3];
            for (int i = first; i < end; i++) {
                out[i] = from[i] + a * p[i] + b * q[i] + c * r[i] + d * s[i];
            }
            from = out;
        }
    }

    @Override
    public void finishStep(StepArrays arrays, double h) {
        double[] w = arrays.weights();
        double[][] slopes = arrays.slopes();
        double[] start = arrays.start();
        double[] increment = arrays.increment();
        double[] fifth = arrays.fifthOrderError();
        double[] third = arrays.thirdOrderError();
        double[] p0 = slopes[0];
        double[] p1 = slopes[1];
        double[] p2 = slopes[2];
        double[] p3 = slopes[3];
        double[] p4 = slopes[4];
        double[] p5 = slopes[5];
        double[] p6 = slopes[6];
        double[] p7 = slopes[7];
        for (int i = 0; i < start.length; i++) {
            double gained = (p0[i] * w[0]
                            + p1[i] * w[1]
                            + p2[i] * w[2]
                            + p3[i] * w[3]
                            + p4[i] * w[4]
                            + p5[i] * w[5]
                            + p6[i] * w[6]
                            + p7[i] * w[7])
                    * h;
            double error = (p0[i] * w[8]
                            + p1[i] * w[9]
                            + p2[i] * w[10]
                            + p3[i] * w[11]
                            + p4[i] * w[12]
                            + p5[i] * w[13]
                            + p6[i] * w[14]
                            + p7[i] * w[15])
                    * h;
            third[i] = (p0[i] * w[16] + p4[i] * w[17] + p7[i] * w[18]) * h + gained;
            fifth[i] = error;
            increment[i] = gained;
        }
        double[] end = arrays.end();
        double[] scales = arrays.errorScales();
        for (int i = 0; i < start.length; i++) {
            end[i] = start[i] + increment[i];
            scales[i] = StepArrays.errorScale(end[i], start[i]);
        }
    }

    @Override
    public double largestRatio(double[] values, double[] scales) {
        long largest = 0; // magnitudes are in the order of their bits, with NaN last
        for (int i = 0; i < values.length; i++) {
            largest = Math.max(largest, Double.doubleToRawLongBits(values[i] / scales[i]) & Long.MAX_VALUE);
        }
        return Double.longBitsToDouble(largest);
    }

    @Override
    public boolean allReach(double[] values, int length, double bound) {
        for (int i = 0; i < length; i++) {
            if (Double.doubleToRawLongBits(values[i]) < Double.doubleToRawLongBits(bound)) {
                return false;
            }
        }
        return true;
    }
}
