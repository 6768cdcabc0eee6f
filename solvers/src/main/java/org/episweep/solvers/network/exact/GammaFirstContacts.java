package org.episweep.solvers.network.exact;

import java.util.Arrays;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.network.growth.LaplaceTransform;
import org.hipparchus.util.FastMath;

/**
 * The Laplace transform of the first contacts of a gamma-shaped profile, by quadrature. Their rate is f(t) g(F(t)),
 * where f and F are the gamma density and distribution function, and g is as in {@link TotalInfectivity}. Times here
 * are in units of the mean.
 *
 * <p>The rate is split in two. The part f g(1) has a known transform, which holds all of the divergence. The remainder
 * f (g(F) − g(1)) is positive and dies out with 1 − F whatever the growth rate, so one set of nodes serves for every
 * trial rate.
 *
 * <p>The nodes are those of the trapezoid rule in u, where log t = u − exp(knee − u). That rule converges
 * geometrically. The exponential term crosses in a few steps the many decades over which a small shape spreads its
 * earliest contacts.
 */
final class GammaFirstContacts implements LaplaceTransform.WithAbscissa {
    /** The nodes stop where the contacts beyond them are below this share. */
    private static final double NEGLIGIBLE = 1e-12;
    /** The largest relative error allowed when the rule is checked against the known transmissibility. */
    private static final double MASS_TOLERANCE = 2e-9;

    private static final int MAX_NODES = 100_000;

    /** Each node takes {@link #FIELDS} places in one array, and these are the offsets of its fields. */
    private static final int TIME = 0;

    private static final int LOG_SIZE = 1;
    private static final int WEIGHT = 2;
    private static final int FIELDS = 3;

    private final TotalInfectivity totalInfectivity;
    private final GammaShape gamma;
    private final double unit;
    private final double logLastShare;
    private final LogAndSlope origin;
    private double[] nodes = new double[64 * FIELDS];
    private int filled;

    /** Places the nodes, and checks that they reproduce the known total of first contacts. */
    GammaFirstContacts(TotalInfectivity totalInfectivity, GammaShape gamma, double meanTime, double excessDegree) {
        this.totalInfectivity = totalInfectivity;
        this.gamma = gamma;
        double shape = gamma.shape();
        unit = shape / meanTime;
        logLastShare = totalInfectivity.logFirstContactShare(1);
        // Until F times this leverage nears 1, neither earlier contacts nor discounting by growth has any effect.
        double leverage = Math.max(1, totalInfectivity.mean() * Math.max(1, excessDegree));
        double knee = -FastMath.log(leverage) / shape - FastMath.log(shape) - 2;
        double step = stepSize(shape, totalInfectivity.mean());
        addNodes(0, step, knee, leverage);
        addNodes(-step, -step, knee, leverage);
        origin = evaluate(0);
        if (!(Math.abs(origin.log() - FastMath.log(totalInfectivity.transmissibility() / totalInfectivity.mean()))
                < MASS_TOLERANCE)) {
            throw new SolveFailedException("the quadrature of the profile missed its known total");
        }
    }

    @Override
    public double unit() {
        return unit;
    }

    @Override
    public LogAndSlope at(double coordinate) {
        return coordinate == 0 ? origin : evaluate(coordinate);
    }

    /**
     * Returns the step in u. It must resolve the density's decay, its peak, and the sharp edge where earlier contacts
     * cut off the first contacts. The factors were chosen to keep the error under 1e-9 over the whole domain.
     */
    private static double stepSize(double shape, double infectivity) {
        double edge = Math.min(shape, Math.sqrt(2 * shape * FastMath.log(1 + infectivity)));
        return 1 / (3 + 1.3 * Math.sqrt(shape) + 2.2 * edge);
    }

    /** Adds nodes from {@code start} in the direction of {@code step}, until what lies beyond them is negligible. */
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
            if (step > 0 && totalInfectivity.mean() * density < NEGLIGIBLE * gamma.shape() * (time - 1)) {
                return;
            }
            double passed = gamma.cdf(time, logTime, density);
            if (step < 0 && leverage * passed < NEGLIGIBLE) {
                return;
            }
            if (filled == nodes.length) {
                nodes = Arrays.copyOf(nodes, 2 * filled);
            }
            nodes[filled + TIME] = time;
            nodes[filled + LOG_SIZE] = logDensity + totalInfectivity.logFirstContactShare(passed);
            nodes[filled + WEIGHT] = Math.abs(step) * (1 + squeeze) * totalInfectivity.remainingFall(passed);
            filled += FIELDS;
        }
        throw new SolveFailedException("the quadrature of the profile did not reach its tail");
    }

    /** Evaluates the transform as the known part plus the sum over the nodes, both scaled to avoid overflow. */
    private LogAndSlope evaluate(double coordinate) {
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
            return LogAndSlope.DIVERGENT; // overflow, far below any root
        }
        double known = FastMath.exp(logKnown - logScale);
        double total = known + rest;
        return new LogAndSlope(
                logScale + FastMath.log(total), -shape * (known + FastMath.exp(coordinate) * moment) / total);
    }
}
