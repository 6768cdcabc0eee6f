package org.episweep.solvers.network.exact;

import org.episweep.schemas.Domain;
import org.episweep.solvers.SolveFailedException;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;
import org.hipparchus.util.FastMath;

/**
 * The gamma distribution with mean 1 and a given shape. It is written by hand because Hipparchus's incomplete gamma
 * function takes log Γ afresh on each call, and loses digits at a large shape. Callers have both t and log t, so the
 * methods take both.
 */
public final class GammaShape {
    public static final Domain DOMAIN = Domain.atLeast(0.01).orInfinite();

    /** From this shape up, the distribution function comes from Temme's expansion and not from its series. */
    private static final double ASYMPTOTIC_FROM = 1e5;

    private static final int MAX_TERMS = 20_000;

    /** From this shape up, four terms of Stirling's series give log Γ to the last digit. */
    private static final double STIRLING_FROM = 30;

    /** For a larger x, exp(−x) underflows to 0. */
    private static final double UNDERFLOW_EXPONENT = 750;

    private final double shape;
    /** The log of t f(t) at t = 1, where it peaks. */
    private final double logPeak;

    /** Computes the density's constant. For a large shape it uses Stirling's series, in which nothing cancels. */
    public GammaShape(double shape) {
        this.shape = shape;
        if (shape < STIRLING_FROM) {
            logPeak = shape * (FastMath.log(shape) - 1) - Gamma.logGamma(shape);
        } else {
            double x = 1 / (shape * shape);
            double stirling = (1.0 / 12 - x * (1.0 / 360 - x * (1.0 / 1260 - x / 1680))) / shape;
            logPeak = FastMath.log(shape / (2 * Math.PI)) / 2 - stirling;
        }
    }

    /**
     * Returns whether the standard deviation is under 1e-12 of the mean, so that the distribution is as good as a
     * constant.
     */
    public static boolean isPointMass(double shape) {
        return shape > 1e24;
    }

    double shape() {
        return shape;
    }

    /** Returns a time before which lies under 1e-6 of the distribution. */
    double lowerTailTime() {
        return Math.max(0, 1 - 5 / Math.sqrt(shape));
    }

    /** Returns a time after which lies under 1e-3 of the distribution, even if each time is weighted by its length. */
    double upperTailTime() {
        return 1 + 4 / Math.sqrt(shape) + 5 / shape;
    }

    /** Returns the log of t f(t), which is the density of log t. */
    double logDensityOfLog(double time, double logTime) {
        return logPeak - shape * deviance(time, logTime);
    }

    /** Returns the distribution function, for times up to where the upper tail is about 1e-100. */
    public double cdf(double time) {
        double logTime = FastMath.log(time);
        return cdf(time, logTime, FastMath.exp(logDensityOfLog(time, logTime)));
    }

    /** Returns the distribution function by its power series, given t f(t), which the caller has already computed. */
    double cdf(double time, double logTime, double densityOfLog) {
        if (shape >= ASYMPTOTIC_FROM) {
            return cdfByTemme(time, logTime);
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

    /**
     * Returns the distribution function by Temme's uniform expansion (DLMF, section 8.12). The power series would need
     * about 10 √shape terms.
     */
    private double cdfByTemme(double time, double logTime) {
        double deviance = deviance(time, logTime);
        if (shape * deviance > UNDERFLOW_EXPONENT) {
            return logTime < 0 ? 0 : 1;
        }
        double eta = Math.copySign(Math.sqrt(2 * deviance), logTime);
        double c0 = -1.0 / 3 + eta * (1.0 / 12 + eta * (-2.0 / 135 + eta * (1.0 / 864 + eta / 2835)));
        double c1 = -1.0 / 540 - eta / 288;
        double correction = FastMath.exp(-shape * deviance) / Math.sqrt(2 * Math.PI * shape) * (c0 + c1 / shape);
        return Math.min(1, Erf.erfc(-eta * Math.sqrt(shape / 2)) / 2 - correction);
    }

    /** Returns t − 1 − log t, by a Taylor series in log t where the difference would cancel. */
    private static double deviance(double time, double logTime) {
        double v = logTime;
        return Math.abs(v) > 0.01
                ? time - 1 - v
                : v * v * (1.0 / 2 + v * (1.0 / 6 + v * (1.0 / 24 + v * (1.0 / 120 + v * (1.0 / 720 + v / 5040)))));
    }
}
