package org.episweep.solvers.household.chain;

import java.util.Arrays;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.random.LogMass;
import org.hipparchus.util.FastMath;

/**
 * The number of people that a household's first cases go on to infect. The triangular system of Ball (1986) gives the
 * same distribution by alternating sums, which lose all their digits well before 40 people. Here the cases spread
 * infection one after another, which does not change the final size, and makes every term a probability.
 */
public final class FinalSizeChain {
    /** The quadrature stops at a term below this share of its sum, which no longer changes the last digit. */
    private static final double NEGLIGIBLE_SHARE = 1e-17;

    /** Above this shape, the infectious period is treated as fixed. */
    private static final double FIXED_PERIOD_SHAPE = 1e15;

    private static final int MAX_NODES = 20_000;

    /** [s][j]: the chance that a case with s susceptible housemates infects j of them. */
    private final double[][] infects;

    /**
     * Tabulates what one case does in households of up to {@code largest} people.
     *
     * @param dose the household rate times the mean infectious period
     * @param shape the shape of the gamma-distributed infectious period
     */
    public FinalSizeChain(int largest, double dose, double shape) {
        infects = new double[largest][];
        // Item j is the chance of infecting j particular housemates and missing the rest. Summing over the two fates of
        // one housemate gives the same for a household with one person fewer.
        double[] particular = new double[largest];
        Arrays.setAll(particular, hit -> infectsExactly(hit, largest - 1 - hit, dose, shape));
        for (int left = largest - 1; left >= 0; left--) {
            infects[left] = new double[left + 1];
            double ways = 1;
            for (int hit = 0; hit <= left; hit++) {
                infects[left][hit] = ways * particular[hit];
                ways = ways * (left - hit) / (hit + 1);
                particular[hit] += hit < left ? particular[hit + 1] : 0;
            }
        }
    }

    /**
     * Returns the distribution of the final number of cases, given that of the first cases from 0 to the household's
     * size.
     */
    public double[] finalDistribution(double[] firstCases) {
        int size = firstCases.length - 1;
        double[] cases = firstCases.clone();
        // After "done" cases have had their turn to spread, a household with no more cases than that is finished.
        for (int done = 0; done < size; done++) {
            for (int now = size - 1; now > done; now--) {
                double chance = cases[now];
                double[] more = infects[size - now];
                cases[now] = chance * more[0];
                for (int hit = 1; hit < more.length; hit++) {
                    cases[now + hit] += chance * more[hit];
                }
            }
        }
        return cases;
    }

    /**
     * Returns, for each number of first cases from 0 to the size, the mean number of housemates that they go on to
     * infect.
     */
    public double[] meanInfected(int size) {
        double[] further = new double[size + 1];
        for (int done = size - 1; done >= 0; done--) {
            for (int now = done + 1; now < size; now++) {
                double[] more = infects[size - now];
                double mean = 0;
                for (int hit = 0; hit < more.length; hit++) {
                    mean += more[hit] * (hit + further[now + hit]);
                }
                further[now] = mean;
            }
        }
        return further;
    }

    /**
     * Returns the probability that one case infects each of {@code hit} particular housemates, and none of
     * {@code missed} others.
     */
    private static double infectsExactly(int hit, int missed, double dose, double shape) {
        if (dose == Double.POSITIVE_INFINITY) {
            return missed == 0 ? 1 : 0;
        }
        if (shape > FIXED_PERIOD_SHAPE) {
            return power(-FastMath.expm1(-dose), hit) * FastMath.exp(-missed * dose);
        }
        // Given that the case missed those housemates, its infectious period is still gamma, with a shorter mean.
        double misses = FastMath.exp(-shape * FastMath.log1p(missed * dose / shape));
        return hit == 0 || misses == 0 ? misses : misses * infectsAll(hit, dose / (1 + missed * dose / shape), shape);
    }

    /**
     * Returns the probability that one case infects all of {@code hit} housemates: the mean of (1 − exp(−dose
     * T))<sup>hit</sup> over a gamma period T of mean 1. The trapezoid rule is applied in log T, where the integrand is
     * smooth and has one peak, which lies to the left of the first node.
     */
    private static double infectsAll(int hit, double dose, double shape) {
        double step = 0.5 / Math.sqrt(shape + hit + 3);
        double start = FastMath.log1p(hit / shape);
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
                term = FastMath.exp(-shape * expMinusLinearTerms) * power(-FastMath.expm1(-dose * period), hit);
                sum += term;
            }
        }
        return sum * step * shape * FastMath.exp(LogMass.poisson(shape, shape));
    }

    /**
     * Raises to a small whole power by squaring. {@code FastMath.pow} is a little more accurate, but many times slower.
     */
    public static double power(double base, int exponent) {
        double result = 1;
        double square = base;
        for (int left = exponent; left > 0; left >>= 1, square *= square) {
            result *= (left & 1) == 1 ? square : 1;
        }
        return result;
    }
}
