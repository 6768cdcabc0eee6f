package org.episweep.solvers.network;

import java.io.Serializable;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.numerics.Distribution;
import org.episweep.solvers.numerics.RandomStreams;
import org.hipparchus.util.FastMath;

/** A named random value of a model, whose arguments are in the order of the distribution's keys. */
record Draw(String name, Distribution distribution, List<Formula> arguments) implements Serializable {

    double sample(double[] values, UniformRandomProvider random) {
        return distribution == Distribution.GAMMA
                ? values[1] / values[0] * standardGamma(values[0], random)
                : distribution.quantile(values, uniform(random));
    }

    /**
     * Marsaglia and Tsang's method. The quantile needs a search that would cost more than the rest of a sample, and the
     * sampler in Commons RNG uses Math.pow, whose bits vary between machines.
     */
    private static double standardGamma(double shape, UniformRandomProvider random) {
        if (shape < 1) {
            return standardGamma(shape + 1, random) * FastMath.exp(FastMath.log(uniform(random)) / shape);
        }
        double d = shape - 1.0 / 3;
        // Each trial is accepted with a chance above 0.95.
        while (true) {
            double normal = Distribution.standardNormal(uniform(random));
            double root = 1 + normal / Math.sqrt(9 * d);
            double cube = root * root * root;
            if (root > 0 && FastMath.log(uniform(random)) < normal * normal / 2 + d * (1 - cube + FastMath.log(cube))) {
                return d * cube;
            }
        }
    }

    private static double uniform(UniformRandomProvider random) {
        return RandomStreams.openUnit(random.nextLong());
    }
}
