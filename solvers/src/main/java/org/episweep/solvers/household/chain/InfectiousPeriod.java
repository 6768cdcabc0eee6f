package org.episweep.solvers.household.chain;

import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.random.LogMass;
import org.hipparchus.util.FastMath;

/**
 * A gamma-distributed infectious period with a mean of 1, during which a case infects housemates. The <em>dose</em> to a
 * housemate is the rate of infecting that person times the mean period.
 *
 * @param shape 1 for an exponential period, and infinite for a fixed one
 */
public record InfectiousPeriod(double shape) {
    /** The quadrature stops at a term below this share of its sum, which no longer changes the last digit. */
    private static final double NEGLIGIBLE_SHARE = 1e-17;

    /** Above this shape, the period is treated as fixed. */
    private static final double FIXED_SHAPE = 1e15;

    private static final int MAX_NODES = 20_000;

    /**
     * Returns the probability that one case infects each of some particular housemates, and none of some others. Each array
     * has an item for each type of housemate. A dose may be infinite.
     */
    public double infectsExactly(int[] hit, int[] missed, double[] doses) {
        double toMissed = 0;
        int uncertain = 0;
        for (int type = 0; type < doses.length; type++) {
            toMissed += missed[type] == 0 ? 0 : missed[type] * doses[type];
            uncertain += doses[type] == Double.POSITIVE_INFINITY ? 0 : hit[type];
        }
        if (shape > FIXED_SHAPE) {
            return infectsAllWithin(1, hit, doses) * FastMath.exp(-toMissed);
        }
        double misses =
                toMissed == Double.POSITIVE_INFINITY ? 0 : FastMath.exp(-shape * FastMath.log1p(toMissed / shape));
        if (uncertain == 0 || misses == 0) {
            return misses;
        }
        // Given that the case missed those housemates, its period is still gamma, with a shorter mean.
        double[] lessened = new double[doses.length];
        for (int type = 0; type < doses.length; type++) {
            lessened[type] = doses[type] / (1 + toMissed / shape);
        }
        return misses * infectsAll(hit, uncertain, lessened);
    }

    /**
     * Returns the mean of {@link #infectsAllWithin} over the period T. The trapezoid rule is applied in log T, where the
     * integrand is smooth and has one peak, which lies to the left of the first node.
     *
     * @param uncertain how many of those who are hit have a finite dose
     */
    private double infectsAll(int[] hit, int uncertain, double[] doses) {
        double step = 0.5 / Math.sqrt(shape + uncertain + 3);
        double start = FastMath.log1p(uncertain / shape);
        double sum = 0;
        for (int direction = -1; direction <= 1; direction += 2) {
            double term = 1;
            for (int node = Math.max(0, direction); term > NEGLIGIBLE_SHARE * sum; node++) {
                if (node == MAX_NODES) {
                    throw new SolveFailedException("the chance of infecting a housemate did not converge");
                }
                double x = start + direction * node * step;
                double period = FastMath.exp(x);
                double expMinusLinearTerms = Math.abs(x) < 1e-3
                        ? x * x / 2 * (1 + x / 3 * (1 + x / 4 * (1 + x / 5)))
                        : (shape > 10 ? FastMath.expm1(x) : period - 1) - x;
                term = FastMath.exp(-shape * expMinusLinearTerms) * infectsAllWithin(period, hit, doses);
                sum += term;
            }
        }
        return sum * step * shape * FastMath.exp(LogMass.poisson(shape, shape));
    }

    /** Returns the probability of infecting all of some housemates in a period of this length. */
    private static double infectsAllWithin(double period, int[] hit, double[] doses) {
        double chance = 1;
        for (int type = 0; type < doses.length; type++) {
            if (hit[type] > 0 && doses[type] < Double.POSITIVE_INFINITY) {
                chance *= FinalSizeChain.power(-FastMath.expm1(-doses[type] * period), hit[type]);
            }
        }
        return chance;
    }
}
