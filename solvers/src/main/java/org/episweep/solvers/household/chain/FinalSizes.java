package org.episweep.solvers.household.chain;

import java.util.Arrays;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.random.LogMass;
import org.hipparchus.util.FastMath;

/**
 * How many a household's first cases go on to infect. Ball's triangular system gives the same by alternating sums, which
 * lose all their digits well before 40 people. Here the cases spread infection one after another, which leaves the final
 * size as it is, and every term is a probability.
 */
public final class FinalSizes {
    /** Past this shape the infectious period is as good as fixed. */
    private static final double FIXED = 1e15;

    private static final int MAX_NODES = 20_000;

    /** [s][j]: the chance that a case with s susceptible housemates infects j of them. */
    private final double[][] infects;

    /** @param dose the household rate times the mean infectious period */
    public FinalSizes(int largest, double dose, double shape) {
        infects = new double[largest][];
        // The chance of infecting j given housemates and missing the others. Ignoring one housemate sums over their two
        // fates.
        double[] particular = new double[largest];
        Arrays.setAll(particular, hit -> hitsJust(hit, largest - 1 - hit, dose, shape));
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

    /** The chance of each final number of cases, given that of each number of first cases from 0 to the household's size. */
    public double[] from(double[] first) {
        int size = first.length - 1;
        double[] cases = first.clone();
        // Once "done" cases have spread, those with no more than that are final.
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

    /** For each number of first cases from 0 to the size, the mean number of housemates that they go on to infect. */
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

    private static double hitsJust(int hit, int missed, double dose, double shape) {
        if (dose == Double.POSITIVE_INFINITY) {
            return missed == 0 ? 1 : 0;
        }
        if (shape > FIXED) {
            return power(-FastMath.expm1(-dose), hit) * FastMath.exp(-missed * dose);
        }
        // Given that it missed some, a case's period is still gamma, with a shorter mean.
        double misses = FastMath.exp(-shape * FastMath.log1p(missed * dose / shape));
        return hit == 0 || misses == 0 ? misses : misses * hitsAll(hit, dose / (1 + missed * dose / shape), shape);
    }

    /** By the trapezoid rule in the log of the period, where the integrand is smooth and has one peak, to the left of the first node. */
    private static double hitsAll(int hit, double dose, double shape) {
        double step = 0.5 / Math.sqrt(shape + hit + 3);
        double start = FastMath.log1p(hit / shape);
        double sum = 0;
        for (int direction = -1; direction <= 1; direction += 2) {
            double term = 1;
            for (int node = Math.max(0, direction); term > 1e-17 * sum; node++) {
                if (node == MAX_NODES) {
                    throw new SolveFailedException("the chance of infecting a housemate did not converge");
                }
                double x = start + direction * node * step;
                double period = FastMath.exp(x);
                double beyondTangent = Math.abs(x) < 1e-3
                        ? x * x / 2 * (1 + x / 3 * (1 + x / 4 * (1 + x / 5)))
                        : (shape > 10 ? FastMath.expm1(x) : period - 1) - x;
                term = FastMath.exp(-shape * beyondTangent) * power(-FastMath.expm1(-dose * period), hit);
                sum += term;
            }
        }
        return sum * step * shape * FastMath.exp(LogMass.poisson(shape, shape));
    }

    /** A small power by squaring. FastMath's keeps a last digit more, and takes thirty times as long. */
    public static double power(double base, int exponent) {
        double result = 1;
        double square = base;
        for (int left = exponent; left > 0; left >>= 1, square *= square) {
            result *= (left & 1) == 1 ? square : 1;
        }
        return result;
    }
}
