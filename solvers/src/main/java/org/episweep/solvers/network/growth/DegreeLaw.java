package org.episweep.solvers.network.growth;

import java.util.stream.IntStream;
import org.episweep.solvers.InvalidPointException;
import org.hipparchus.util.FastMath;

/**
 * A degree distribution, given by the generating functions G0 of the degree and G1 of the excess degree. They are
 * computed as 1 − G(1 − x), which keeps its digits for a small x.
 */
public interface DegreeLaw {

    /** Returns the mean excess degree, E[D (D − 1)] / E[D], which is 0 if there are no edges. */
    double excess();

    /** Returns 1 − G0(1 − x), the chance that a person is infected if each edge brings infection with chance x. */
    double risk(double x);

    /**
     * Returns 1 − G1(1 − x), the chance that the person at the end of an edge is infected by way of their other edges.
     */
    double neighbourRisk(double x);

    /**
     * The family with G0(1 − x) = (1 + c x)<sup>−mean / c</sup>, where the dispersion c is variance / mean − 1. It is
     * −1 for a regular network, 0 for Poisson degrees and positive for negative binomial ones.
     */
    record Dispersed(double mean, double dispersion) implements DegreeLaw {
        @Override
        public double excess() {
            return mean + dispersion;
        }

        @Override
        public double risk(double x) {
            return -FastMath.expm1(-mean * hazard(x));
        }

        @Override
        public double neighbourRisk(double x) {
            return -FastMath.expm1(-excess() * hazard(x));
        }

        /** Returns log(1 + c x) / c, whose limit for Poisson degrees is x. */
        private double hazard(double x) {
            double spread = dispersion * x;
            return Math.abs(spread) < 1e-17 ? x : FastMath.log1p(spread) / dispersion;
        }
    }

    /** An empirical distribution, from the number of people with each degree. */
    final class Empirical implements DegreeLaw {
        private final int[] degrees;
        private final double[] people;
        private final double[] stubs;
        private final double excess;

        public Empirical(double[] counts) {
            degrees = IntStream.range(0, counts.length)
                    .filter(degree -> counts[degree] > 0)
                    .toArray();
            if (degrees.length == 0) {
                throw new InvalidPointException("degree_counts are all 0; at least one must be above 0");
            }
            double largest = 0;
            for (double count : counts) {
                largest = Math.max(largest, count);
            }
            // Scaling by a power of two keeps the sums in range, and whole counts exact.
            int scale = -Math.getExponent(largest);
            people = new double[degrees.length];
            stubs = new double[degrees.length];
            double ends = 0;
            double onward = 0;
            for (int i = 0; i < degrees.length; i++) {
                people[i] = Math.scalb(counts[degrees[i]], scale);
                stubs[i] = people[i] * degrees[i];
                ends += stubs[i];
                onward += stubs[i] * (degrees[i] - 1);
            }
            excess = onward > 0 ? onward / ends : 0;
        }

        @Override
        public double excess() {
            return excess;
        }

        @Override
        public double risk(double x) {
            return meanRisk(people, 0, x);
        }

        @Override
        public double neighbourRisk(double x) {
            return meanRisk(stubs, 1, x);
        }

        /**
         * Returns the weighted mean over degrees of the chance of infection along the edges other than
         * {@code edgesUsed}.
         */
        private double meanRisk(double[] weights, int edgesUsed, double x) {
            double logEscape = FastMath.log1p(-x);
            double infected = 0;
            double all = 0;
            for (int i = 0; i < degrees.length; i++) {
                all += weights[i];
                if (degrees[i] > edgesUsed) {
                    infected -= weights[i] * FastMath.expm1((degrees[i] - edgesUsed) * logEscape);
                }
            }
            return infected / all;
        }
    }
}
