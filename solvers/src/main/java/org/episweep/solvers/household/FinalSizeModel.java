package org.episweep.solvers.household;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.household.chain.FinalSizeChain;
import org.episweep.solvers.household.chain.SizeDistribution;
import org.episweep.solvers.numerics.Roots;
import org.hipparchus.util.FastMath;

/**
 * How many are ever infected in each household (Ball, 1986; Addy, Longini and Haber, 1991; Ball, Mollison and
 * Scalia-Tomba, 1997). Results are good to 1e-8 of themselves. Immutable.
 *
 * <p>A value outside its domain throws an {@link InvalidPointException}.
 */
public final class FinalSizeModel {
    private final HouseholdSizes sizes;
    private final double recoveryRate;
    /** For each size in which somebody lives, the chain of spread within a household. */
    private final Map<Integer, FinalSizeChain> chains = new TreeMap<>();

    /** By household size and number of first cases, the mean number of housemates that they go on to infect. */
    private final double[][] meanInfected;

    /** The numbers of cases in the households once the epidemic is over. */
    public final class Result {
        private final double risk;
        private final double escape;
        private final int indexCases;

        private Result(double risk, double escape, int indexCases) {
            this.risk = risk;
            this.escape = escape;
            this.indexCases = indexCases;
        }

        /** The chance that a person is infected from outside the household. */
        public double outsideRisk() {
            return risk;
        }

        /** The share infected among those who are not index cases, or empty if everybody is an index case. */
        public OptionalDouble attackRate() {
            double infected = 0;
            double atRisk = 0;
            for (int size : chains.keySet()) {
                double[] first = firstCases(size);
                double households = sizes.shareOfPeople(size) / size;
                for (int cases = indexCases; cases <= size; cases++) {
                    infected += households * first[cases] * (cases - indexCases + meanInfected[size][cases]);
                }
                atRisk += households * Math.max(0, size - indexCases);
            }
            return atRisk == 0 ? OptionalDouble.empty() : OptionalDouble.of(Math.min(1, infected / atRisk));
        }

        /** The chance of each number of cases from 0 to the size, index cases included, for a size in which somebody lives. */
        public double[] distribution(int size) {
            FinalSizeChain chain = chains.get(size);
            if (chain == null) {
                throw new InvalidPointException("nobody lives in a household of " + size);
            }
            return Arrays.stream(chain.finalDistribution(firstCases(size)))
                    .map(chance -> Math.min(1, chance))
                    .toArray();
        }

        /** Returns the distribution of the first cases: the index cases and a binomial number infected from outside. */
        private double[] firstCases(int size) {
            int index = Math.min(indexCases, size);
            double[] first = new double[size + 1];
            double ways = 1;
            for (int more = 0; more <= size - index; more++) {
                first[index + more] =
                        ways * FinalSizeChain.power(risk, more) * FinalSizeChain.power(escape, size - index - more);
                ways = ways * (size - index - more) / (more + 1);
            }
            return first;
        }
    }

    private FinalSizeModel(HouseholdSizes sizes, double householdRate, double recoveryRate, double shape) {
        this.sizes = sizes;
        this.recoveryRate = recoveryRate;
        meanInfected = new double[sizes.largest() + 1][];
        SizeDistribution plain = sizes.toDistribution();
        Map<Double, FinalSizeChain> byDose = new HashMap<>();
        for (int size = sizes.largest(); size >= 1; size--) {
            int largest = size;
            if (sizes.shareOfPeople(size) > 0) {
                FinalSizeChain chain = byDose.computeIfAbsent(
                        householdRate * plain.dilution(size) / recoveryRate,
                        dose -> new FinalSizeChain(largest, dose, shape));
                chains.put(size, chain);
                meanInfected[size] = chain.meanInfected(size);
            }
        }
    }

    /**
     * Creates the model of spread within households.
     *
     * @param householdRate per pair and day; it may be infinite
     * @param shape the shape of the gamma-distributed infectious period: 1 is exponential, and an infinite one is fixed
     */
    public static FinalSizeModel of(HouseholdSizes sizes, double householdRate, double recoveryRate, double shape) {
        InvalidPointException.check(HouseholdStandardSolver.HOUSEHOLD_RATE, householdRate);
        InvalidPointException.check(HouseholdParameters.RECOVERY_RATE, recoveryRate);
        InvalidPointException.check(HouseholdFinalSizeSolver.SHAPE, shape);
        return new FinalSizeModel(sizes, householdRate, recoveryRate, shape);
    }

    /**
     * The share infected of one case's housemates with no outside infection, pooled over households. It is empty if
     * everybody lives alone.
     */
    public OptionalDouble secondaryAttackRate() {
        return study(1, 1).attackRate();
    }

    /** The mean number of households that one infected household infects. */
    public double rStar(double communityRate) {
        InvalidPointException.check(HouseholdStandardSolver.COMMUNITY_RATE, communityRate);
        double cases = 1;
        for (int size : chains.keySet()) {
            cases += sizes.shareOfPeople(size) * meanInfected[size][1];
        }
        return communityRate / recoveryRate * cases;
    }

    /**
     * The households after a major outbreak, whose attack rate sets the risk of infection from outside. Up to the
     * threshold there is no such outbreak, and nobody is infected.
     */
    public Result outbreak(double communityRate) {
        double rStar = rStar(communityRate);
        DoubleFunction<Result> given = attack -> {
            double dose = communityRate / recoveryRate * attack;
            return new Result(0 - FastMath.expm1(-dose), FastMath.exp(-dose), 0);
        };
        // Dividing by the attack rate removes the root at 0, which the wanted root approaches at the threshold.
        DoubleUnaryOperator excess = attack ->
                attack == 0 ? rStar - 1 : given.apply(attack).attackRate().orElseThrow() / attack - 1;
        return given.apply(
                rStar <= 1 + 4 * Math.ulp(1.0)
                        ? 0
                        : excess.applyAsDouble(1) >= 0
                                ? 1
                                : Roots.between(
                                        excess,
                                        0,
                                        1,
                                        new Roots.Tolerance(1e-13, Double.MIN_NORMAL),
                                        "the attack rate"));
    }

    /**
     * The households of a study, which each start with this many index cases, or are all cases if they are smaller.
     * Each other member escapes infection from outside with the given probability.
     */
    public Result study(double escapeProbability, int indexCases) {
        InvalidPointException.check(HouseholdFinalSizeSolver.ESCAPE_PROBABILITY, escapeProbability);
        InvalidPointException.check(HouseholdFinalSizeSolver.INDEX_CASES, indexCases);
        return new Result(1 - escapeProbability, escapeProbability, indexCases);
    }
}
