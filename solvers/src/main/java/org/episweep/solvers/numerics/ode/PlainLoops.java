package org.episweep.solvers.numerics.ode;

/** The {@link StepLoops} that every JVM runs well. */
final class PlainLoops implements StepLoops {
    @Override
    public void addWeighted(double[] base, double h, double[] weights, double[][] arrays, double[] out, int length) {
        // Up to four arrays go into a loop, since entering one costs as much as a short array.
        double[] from = base;
        for (int k = 0, last = arrays.length - 1; k <= last; k += 4) {
            double[] p = arrays[k];
            double a = h * weights[k];
            if (k == last) {
                for (int i = 0; i < length; i++) {
                    out[i] = from[i] + a * p[i];
                }
                return;
            }
            double[] q = arrays[k + 1];
            double b = h * weights[k + 1];
            if (k + 1 == last) {
                for (int i = 0; i < length; i++) {
                    out[i] = from[i] + a * p[i] + b * q[i];
                }
                return;
            }
            double[] r = arrays[k + 2];
            double c = h * weights[k + 2];
            if (k + 2 == last) {
                for (int i = 0; i < length; i++) {
                    out[i] = from[i] + a * p[i] + b * q[i] + c * r[i];
                }
                return;
            }
            double[] s = arrays[k + 3];
            double d = h * weights[k + 3];
            for (int i = 0; i < length; i++) {
                out[i] = from[i] + a * p[i] + b * q[i] + c * r[i] + d * s[i];
            }
            from = out;
        }
    }

    @Override
    public void conclude(Ending ending, double h) {
        double[] w = ending.weights();
        double[][] slopes = ending.slopes();
        double[] start = ending.start();
        for (int i = 0; i < start.length; i++) {
            double first = slopes[0][i];
            double gain = first * w[0];
            double fifth = first * w[8];
            for (int k = 1; k < 8; k++) {
                gain += slopes[k][i] * w[k];
                fifth += slopes[k][i] * w[8 + k];
            }
            gain *= h;
            ending.gain()[i] = gain;
            ending.end()[i] = start[i] + gain;
            ending.fifth()[i] = fifth * h;
            ending.third()[i] = (first * w[16] + slopes[4][i] * w[17] + slopes[7][i] * w[18]) * h + gain;
            ending.measures()[i] = Stepper.measure(start[i] + gain, start[i]);
        }
    }

    @Override
    public double largestShare(double[] values, double[] measures) {
        long largest = 0; // magnitudes are in the order of their bits, with NaN last
        for (int i = 0; i < values.length; i++) {
            largest = Math.max(largest, Double.doubleToRawLongBits(values[i] / measures[i]) & Long.MAX_VALUE);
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
