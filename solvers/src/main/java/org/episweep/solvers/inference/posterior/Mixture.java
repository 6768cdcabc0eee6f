package org.episweep.solvers.inference.posterior;

import static org.hipparchus.special.Gamma.logGamma;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.episweep.solvers.numerics.Logarithm;
import org.episweep.solvers.numerics.random.LogWeights;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.hipparchus.util.FastMath;

/**
 * A mixture of multivariate Student's t distributions that approximates a population, and from which moves are proposed.
 *
 * @param logShares the log of each component's probability
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record Mixture(List<Ellipsoid> components, double[] logShares) implements Serializable {

    /** This mixture with one more component, which has this share. */
    Mixture with(Ellipsoid component, double share) {
        return new Mixture(
                Stream.concat(components.stream(), Stream.of(component)).toList(),
                DoubleStream.concat(
                                Arrays.stream(logShares).map(each -> each + FastMath.log1p(-share)),
                                DoubleStream.of(FastMath.log(share)))
                        .toArray());
    }

    /** Evaluates the mixture and draws from it, on one thread. */
    final class Density {
        private final int size = components.get(0).centre().length;

        /** The degrees of freedom grow with the dimensions, since tails that are too heavy would waste most proposals. */
        private final double freedom = 5.0 + size;

        private final double logConstant =
                logGamma((freedom + size) / 2) - logGamma(freedom / 2) - size / 2.0 * FastMath.log(freedom * Math.PI);
        private final double[] work = new double[size];
        private final double[] logTerms = new double[logShares.length];

        double logAt(double[] position) {
            fillLogTerms(position);
            return logConstant
                    + (logTerms.length == 1
                            ? logTerms[0]
                            : LogWeights.logMean(logTerms) + FastMath.log(logTerms.length));
        }

        /** Draws a position that is independent of any other. */
        double[] draw(RandomDraws random) {
            Ellipsoid component = choose(logShares, random);
            double[] position = component.centre().clone();
            component.addNoise(position, Math.sqrt(freedom / 2 / random.gamma(freedom / 2)), random);
            return position;
        }

        /**
         * Draws a position near another, by a Crank-Nicolson step within a component that is likely there (Grumitt, Karamanis and
         * Seljak 2024). The step leaves the mixture unchanged, so it is accepted by the same ratio as an independent draw.
         *
         * @param step from 0, which stays put, to 1
         */
        double[] drawNear(double[] from, double step, RandomDraws random) {
            fillLogTerms(from);
            Ellipsoid component = choose(logTerms, random);
            double spread = (freedom + component.squaredDistance(from, work)) / 2 / random.gamma((freedom + size) / 2);
            double kept = Math.sqrt(1 - step * step);
            double[] position = new double[size];
            for (int i = 0; i < size; i++) {
                position[i] =
                        component.centre()[i] + kept * (from[i] - component.centre()[i]);
            }
            component.addNoise(position, step * Math.sqrt(spread), random);
            return position;
        }

        private void fillLogTerms(double[] position) {
            for (int k = 0; k < logTerms.length; k++) {
                Ellipsoid component = components.get(k);
                double distance = component.squaredDistance(position, work);
                logTerms[k] = logShares[k]
                        - component.logVolume()
                        - (freedom + size) / 2 * Logarithm.of(1 + distance / freedom);
            }
        }

        private Ellipsoid choose(double[] logWeights, RandomDraws random) {
            return components.get(
                    logWeights.length == 1
                            ? 0
                            : LogWeights.resample(LogWeights.normalised(logWeights), 1, random.openUniform())[0]);
        }
    }
}
