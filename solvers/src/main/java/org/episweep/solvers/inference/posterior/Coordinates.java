package org.episweep.solvers.inference.posterior;

import java.io.Serializable;
import org.episweep.solvers.numerics.Logarithm;
import org.episweep.solvers.numerics.distribution.Distribution;
import org.episweep.solvers.numerics.random.StandardNormal;
import org.hipparchus.util.FastMath;

/**
 * A system of coordinates for the unknowns, in which a posterior may be close to normal. Each method gives the log of the prior's
 * density in these coordinates, which is -inf for a place that the coordinates or the prior do not reach.
 */
sealed interface Coordinates extends Serializable {
    double fromValues(Prior prior, double[] values, double[] position);

    double toValues(Prior prior, double[] position, double[] values);

    /** Each unknown itself, or its logarithm. A sum or a product that the data fix is then a straight ridge. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Natural(boolean[] logarithmic) implements Coordinates {
        @Override
        public double fromValues(Prior prior, double[] values, double[] position) {
            for (int i = 0; i < values.length; i++) {
                position[i] = logarithmic[i] ? Logarithm.of(values[i]) : values[i];
            }
            return logDensity(prior, position, values);
        }

        @Override
        public double toValues(Prior prior, double[] position, double[] values) {
            for (int i = 0; i < values.length; i++) {
                values[i] = logarithmic[i] ? FastMath.exp(position[i]) : position[i];
            }
            return logDensity(prior, position, values);
        }

        private double logDensity(Prior prior, double[] position, double[] values) {
            double total = prior.logDensity(values);
            for (int i = 0; i < values.length; i++) {
                total += logarithmic[i] ? position[i] : 0;
            }
            return Double.isFinite(total) ? total : Double.NEGATIVE_INFINITY;
        }
    }

    /** The coordinates in which the prior is a standard normal. Bounds vanish, and a hierarchical prior becomes non-centred. */
    record NormalScores() implements Coordinates {
        @Override
        public double fromValues(Prior prior, double[] values, double[] position) {
            for (int i = 0; i < values.length; i++) {
                Distribution distribution = prior.of(i, values);
                position[i] = distribution == null ? Double.NaN : distribution.normalScore(values[i]);
            }
            return logDensity(position);
        }

        @Override
        public double toValues(Prior prior, double[] position, double[] values) {
            for (int i = 0; i < values.length; i++) {
                Distribution distribution = prior.of(i, values);
                values[i] = distribution == null ? Double.NaN : distribution.atNormalScore(position[i]);
                if (!Double.isFinite(values[i])) {
                    return Double.NEGATIVE_INFINITY;
                }
            }
            return logDensity(position);
        }

        private static double logDensity(double[] position) {
            double total = 0;
            for (double score : position) {
                total += StandardNormal.logDensity(score);
            }
            return Double.isNaN(total) ? Double.NEGATIVE_INFINITY : total;
        }
    }
}
