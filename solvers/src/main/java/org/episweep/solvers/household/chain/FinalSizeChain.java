package org.episweep.solvers.household.chain;

import java.util.Arrays;

/**
 * The number of people that a household's first cases go on to infect. The triangular system of Ball (1986) gives the
 * same distribution by alternating sums, which lose all their digits well before 40 people. Here the cases spread
 * infection one after another, which does not change the final size, and makes every term a probability.
 */
public final class FinalSizeChain {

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
        InfectiousPeriod period = new InfectiousPeriod(shape);
        Arrays.setAll(
                particular,
                hit -> period.infectsExactly(new int[] {hit}, new int[] {largest - 1 - hit}, new double[] {dose}));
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
     * Returns the binomial distribution from 0 to so many trials, which must be few.
     *
     * @param failure 1 minus the chance of success, given separately for accuracy
     */
    public static double[] binomial(int trials, double success, double failure) {
        double[] chances = new double[trials + 1];
        double failures = 1;
        for (int count = trials; count >= 0; count--, failures *= failure) {
            chances[count] = failures;
        }
        double ways = 1;
        double successes = 1;
        for (int count = 0; count <= trials; count++, successes *= success) {
            chances[count] *= ways * successes;
            ways = ways * (trials - count) / (count + 1);
        }
        return chances;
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
