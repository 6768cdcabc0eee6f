package org.episweep.solvers.network.exact;

import org.episweep.schemas.Domain;
import org.episweep.solvers.SolveFailedException;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;
import org.hipparchus.util.FastMath;

/**
 * The gamma distribution of mean 1. Hipparchus's incomplete gamma function would take log Γ afresh at each time, and
 * subtracts numbers of the size of the shape. Callers have both t and log t, so the methods take both.
 */
public final class GammaShape {
    public static final Domain DOMAIN = Domain.atLeast(0.01).orInfinite();

    private static final double ASYMPTOTIC_FROM = 1e5;
    private static final int MAX_TERMS = 20_000;

    private final double shape;
    private final double logPeak;

    public GammaShape(double shape) {
        this.shape = shape;
        if (shape < 30) {
            logPeak = shape * (FastMath.log(shape) - 1) - Gamma.logGamma(shape);
        } else {
            double x = 1 / (shape * shape);
            double stirling = (1.0 / 12 - x * (1.0 / 360 - x * (1.0 / 1260 - x / 1680))) / shape;
            logPeak = FastMath.log(shape / (2 * Math.PI)) / 2 - stirling;
        }
    }

    /** Whether the standard deviation is under 1e-12 of the mean, so that no output differs from the limit's. */
    public static boolean isSpike(double shape) {
        return shape > 1e24;
    }

    double shape() {
        return shape;
    }

    /** A time before which lies under 1e-6 of the distribution. */
    double early() {
        return Math.max(0, 1 - 5 / Math.sqrt(shape));
    }

    /** A time after which lies under 1e-3 of the distribution, even if each time is weighted by its length. */
    double late() {
        return 1 + 4 / Math.sqrt(shape) + 5 / shape;
    }

    /** The logarithm of t f(t), the density of log t. */
    double logDensityOfLog(double time, double logTime) {
        return logPeak - shape * deviance(time, logTime);
    }

    /** The distribution function, for times up to where the upper tail is about 1e-100. */
    public double below(double time) {
        double logTime = FastMath.log(time);
        return below(time, logTime, FastMath.exp(logDensityOfLog(time, logTime)));
    }

    /** The same, given t f(t). */
    double below(double time, double logTime, double densityOfLog) {
        if (shape >= ASYMPTOTIC_FROM) {
            return asymptotic(time, logTime);
        }
        double x = shape * time;
        double term = 1;
        double sum = 1;
        double divisor = shape;
        for (int k = 0; k < MAX_TERMS; k++) {
            divisor += 1;
            term *= x / divisor;
            sum += term;
            if (term < 1e-15 * sum) {
                return Math.min(1, densityOfLog / shape * sum);
            }
        }
        throw new SolveFailedException("the series for the gamma distribution did not converge");
    }

    /** Temme's uniform expansion, DLMF 8.12. The series above would take some 10 sqrt(shape) terms. */
    private double asymptotic(double time, double logTime) {
        double deviance = deviance(time, logTime);
        if (shape * deviance > 750) {
            return logTime < 0 ? 0 : 1;
        }
        double eta = Math.copySign(Math.sqrt(2 * deviance), logTime);
        double c0 = -1.0 / 3 + eta * (1.0 / 12 + eta * (-2.0 / 135 + eta * (1.0 / 864 + eta / 2835)));
        double c1 = -1.0 / 540 - eta / 288;
        double correction = FastMath.exp(-shape * deviance) / Math.sqrt(2 * Math.PI * shape) * (c0 + c1 / shape);
        return Math.min(1, Erf.erfc(-eta * Math.sqrt(shape / 2)) / 2 - correction);
    }

    /** t - 1 - log t. */
    private static double deviance(double time, double logTime) {
        double v = logTime;
        return Math.abs(v) > 0.01
                ? time - 1 - v
                : v * v * (1.0 / 2 + v * (1.0 / 6 + v * (1.0 / 24 + v * (1.0 / 120 + v * (1.0 / 720 + v / 5040)))));
    }
}
