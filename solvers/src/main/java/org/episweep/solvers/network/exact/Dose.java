package org.episweep.solvers.network.exact;

import org.hipparchus.util.FastMath;

/**
 * The law of the total infectivity A of a profile of fixed shape. Once the share p of the profile has passed, the part
 * of the contacts that are first contacts is g(p) = E[A exp(-A p)] / E[A].
 */
public interface Dose {

    double mean();

    double transmissibility();

    double escape();

    /** log g(p). */
    double logFirstShare(double passed);

    /** 1 - g(1) / g(p). */
    double fallToCome(double passed);

    record Fixed(double mean) implements Dose {
        @Override
        public double transmissibility() {
            return -FastMath.expm1(-mean);
        }

        @Override
        public double escape() {
            return FastMath.exp(-mean);
        }

        @Override
        public double logFirstShare(double passed) {
            return -mean * passed;
        }

        @Override
        public double fallToCome(double passed) {
            return 1 - FastMath.exp(-mean * (1 - passed));
        }
    }

    record Exponential(double mean) implements Dose {
        @Override
        public double transmissibility() {
            return mean / (1 + mean);
        }

        @Override
        public double escape() {
            return 1 / (1 + mean);
        }

        @Override
        public double logFirstShare(double passed) {
            return -2 * FastMath.log(1 + mean * passed);
        }

        @Override
        public double fallToCome(double passed) {
            double ratio = (1 + mean * passed) / (1 + mean);
            return 1 - ratio * ratio;
        }
    }
}
