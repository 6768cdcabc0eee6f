package org.episweep.solvers.network.exact;

import org.hipparchus.util.FastMath;

/**
 * The distribution of the total infectivity A, for a profile whose shape is fixed. Once the share p of the profile has
 * passed, the share of contacts that are first contacts is g(p) = E[A exp(−A p)] / E[A].
 */
public interface TotalInfectivity {

    double mean();

    /** Returns E[1 − exp(−A)], the chance of at least one contact along an edge. */
    double transmissibility();

    /** Returns E[exp(−A)], the chance of no contact along an edge. */
    double escape();

    /** Returns log g(p), where p is the share of the profile that has passed. */
    double logFirstContactShare(double passed);

    /** Returns 1 − g(1) / g(p): the share by which g has yet to fall, once the share p of the profile has passed. */
    double remainingFall(double passed);

    /** Every case has the same total infectivity. */
    record Fixed(double mean) implements TotalInfectivity {
        @Override
        public double transmissibility() {
            return -FastMath.expm1(-mean);
        }

        @Override
        public double escape() {
            return FastMath.exp(-mean);
        }

        @Override
        public double logFirstContactShare(double passed) {
            return -mean * passed;
        }

        @Override
        public double remainingFall(double passed) {
            return 1 - FastMath.exp(-mean * (1 - passed));
        }
    }

    /** The total infectivity is exponentially distributed. */
    record Exponential(double mean) implements TotalInfectivity {
        @Override
        public double transmissibility() {
            return mean / (1 + mean);
        }

        @Override
        public double escape() {
            return 1 / (1 + mean);
        }

        @Override
        public double logFirstContactShare(double passed) {
            return -2 * FastMath.log(1 + mean * passed);
        }

        @Override
        public double remainingFall(double passed) {
            double ratio = (1 + mean * passed) / (1 + mean);
            return 1 - ratio * ratio;
        }
    }
}
