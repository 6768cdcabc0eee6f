package org.episweep.solvers.network.exact;

import java.util.Arrays;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.network.growth.Transform;
import org.hipparchus.util.FastMath;

/**
 * The transform of f(t) g(F(t)), where f and F are the gamma density and distribution function and g is the share of
 * contacts that are first contacts. Times here are in units of the mean.
 *
 * <p>It is split into f g(1), whose transform is known and holds all of the divergence at the abscissa, and the rest,
 * f (g(F) - g(1)), which is positive and dies out with 1 - F whatever the growth rate. So one set of nodes serves every
 * trial. They are those of the trapezium rule in u, where log t = u - exp(knee - u). That rule converges geometrically,
 * and the second term crosses in a few steps the many decades over which a small shape spreads its earliest contacts.
 */
final class GammaFirstContacts implements Transform.WithAbscissa {
    private static final double NEGLIGIBLE = 1e-12;
    private static final double MASS_TOLERANCE = 2e-9;
    private static final int MAX_NODES = 100_000;

    private static final int TIME = 0;
    private static final int LOG_SIZE = 1;
    private static final int WEIGHT = 2;
    private static final int FIELDS = 3;

    private final Dose dose;
    private final GammaShape gamma;
    private final double unit;
    private final double logLastShare;
    private final Tangent origin;
    private double[] nodes = new double[64 * FIELDS];
    private int filled;

    GammaFirstContacts(Dose dose, GammaShape gamma, double meanTime, double excessDegree) {
        this.dose = dose;
        this.gamma = gamma;
        double shape = gamma.shape();
        unit = shape / meanTime;
        logLastShare = dose.logFirstShare(1);
        // Nothing of note happens until this many times F nears 1: neither saturation nor discounting by growth.
        double leverage = Math.max(1, dose.mean() * Math.max(1, excessDegree));
        double knee = -FastMath.log(leverage) / shape - FastMath.log(shape) - 2;
        double step = step(shape, dose.mean());
        addNodes(0, step, knee, leverage);
        addNodes(-step, -step, knee, leverage);
        origin = sum(0);
        if (!(Math.abs(origin.log() - FastMath.log(dose.transmissibility() / dose.mean())) < MASS_TOLERANCE)) {
            throw new SolveFailedException("the quadrature of the profile missed its known total");
        }
    }

    @Override
    public double unit() {
        return unit;
    }

    @Override
    public Tangent at(double coordinate) {
        return coordinate == 0 ? origin : sum(coordinate);
    }

    /**
     * Resolves the decay of the density, its peak, and the edge that saturation cuts into its rising side. The factors
     * were chosen to keep the error under 1e-9 over the whole domain.
     */
    private static double step(double shape, double infectivity) {
        double edge = Math.min(shape, Math.sqrt(2 * shape * FastMath.log(1 + infectivity)));
        return 1 / (3 + 1.3 * Math.sqrt(shape) + 2.2 * edge);
    }

    /** Walks from {@code start} in the direction of {@code step}, until what lies beyond is negligible. */
    private void addNodes(double start, double step, double knee, double leverage) {
        double shrink = FastMath.exp(-step);
        double squeeze = FastMath.exp(knee - start);
        for (int k = 0; k < MAX_NODES; k++, squeeze *= shrink) {
            double u = start + k * step;
            if (squeeze < Double.MIN_NORMAL) {
                squeeze = FastMath.exp(knee - u); // the running product cannot climb out of an underflow
            }
            double logTime = u - squeeze;
            double time = FastMath.exp(logTime);
            double logDensity = gamma.logDensityOfLog(time, logTime);
            double density = FastMath.exp(logDensity);
            // Past the mean, 1 - F is under t f(t) / (shape (t - 1)).
            if (step > 0 && dose.mean() * density < NEGLIGIBLE * gamma.shape() * (time - 1)) {
                return;
            }
            double passed = gamma.below(time, logTime, density);
            if (step < 0 && leverage * passed < NEGLIGIBLE) {
                return;
            }
            if (filled == nodes.length) {
                nodes = Arrays.copyOf(nodes, 2 * filled);
            }
            nodes[filled + TIME] = time;
            nodes[filled + LOG_SIZE] = logDensity + dose.logFirstShare(passed);
            nodes[filled + WEIGHT] = Math.abs(step) * (1 + squeeze) * dose.fallToCome(passed);
            filled += FIELDS;
        }
        throw new SolveFailedException("the quadrature of the profile did not reach its tail");
    }

    private Tangent sum(double coordinate) {
        double shape = gamma.shape();
        double growth = Math.min(shape * FastMath.expm1(coordinate), Double.MAX_VALUE);
        double logKnown = logLastShare - shape * coordinate;
        double logScale = Math.max(0, logKnown);
        double rest = 0;
        double moment = 0;
        for (int i = 0; i < filled; i += FIELDS) {
            double time = nodes[i + TIME];
            double term = nodes[i + WEIGHT] * FastMath.exp(nodes[i + LOG_SIZE] - logScale - growth * time);
            rest += term;
            moment += term * time;
        }
        if (!Double.isFinite(rest)) {
            return Tangent.DIVERGENT; // overflow, far below any root
        }
        double known = FastMath.exp(logKnown - logScale);
        double total = known + rest;
        return new Tangent(
                logScale + FastMath.log(total), -shape * (known + FastMath.exp(coordinate) * moment) / total);
    }
}
