package org.episweep.solvers.household;

import java.util.Arrays;
import java.util.OptionalDouble;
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
    private final SizeDistribution plain;
    private final double recoveryRate;

    /** The spread within a household, for each of {@link SizeDistribution#chainSizes}. */
    private final FinalSizeChain[] chains;

    /** By chain, unprotected members and first cases, the mean number of housemates that those go on to infect. */
    private final double[][][] meanInfected;

    private final VaccinatedHouseholds households;

    /** By size, the share of its households with each number of unprotected members. It is empty for a size in which nobody lives. */
    private final double[][] unprotected;

    /** The households in which so many members, chosen at random, are unprotected and so can be the index cases. */
    private final class Cohort {
        private final int indexCases;

        /** By chain and number of unprotected members, the households for each person of the population. */
        private final double[][] byChain = new double[chains.length][];

        /** The people in those households who are not index cases, for each person of the population. */
        private final double others;

        Cohort(int indexCases) {
            this.indexCases = indexCases;
            Arrays.setAll(byChain, chain -> new double[plain.chainSizes()[chain] + 1]);
            double people = 0;
            for (int size = 1; size < unprotected.length; size++) {
                double[] shares = ofSize(size);
                for (int members = 0; members < shares.length; members++) {
                    double weight = sizes.shareOfPeople(size) / size * shares[members];
                    byChain[plain.chainOf(size)][members] += weight;
                    people += weight * Math.max(0, size - indexCases);
                }
            }
            others = people;
        }

        /** By number of unprotected members, the share of a size's households that have so many and are in the cohort. */
        double[] ofSize(int size) {
            double[] shares = unprotected[size].clone();
            for (int members = 0; members < shares.length; members++) {
                for (int chosen = 0; chosen < Math.min(indexCases, size); chosen++) {
                    shares[members] *= (double) Math.max(0, members - chosen) / (size - chosen);
                }
            }
            return shares;
        }
    }

    /** The numbers of cases in the households once the epidemic is over. */
    public final class Result {
        private final double risk;
        private final double escape;
        private final Cohort cohort;

        private Result(double risk, double escape, Cohort cohort) {
            this.risk = risk;
            this.escape = escape;
            this.cohort = cohort;
        }

        /** The chance that an unprotected person is infected from outside the household. */
        public double outsideRisk() {
            return risk;
        }

        /** The share infected among those who are not index cases, the protected included, or empty if there are none. */
        public OptionalDouble attackRate() {
            double infected = 0;
            for (int chain = 0; chain < chains.length; chain++) {
                double[] weights = cohort.byChain[chain];
                for (int members = cohort.indexCases + 1; members < weights.length; members++) {
                    double[] first = weights[members] > 0 ? firstCases(members) : new double[0];
                    for (int cases = cohort.indexCases; cases < first.length; cases++) {
                        infected += weights[members]
                                * first[cases]
                                * (cases - cohort.indexCases + meanInfected[chain][members][cases]);
                    }
                }
            }
            return cohort.others == 0
                    ? OptionalDouble.empty()
                    : OptionalDouble.of(Math.min(1, infected / cohort.others));
        }

        /** The chance of each number of cases from 0 to the size, index cases included, for a size in which somebody lives. */
        public double[] distribution(int size) {
            if (!hasHouseholdsOf(size)) {
                throw new InvalidPointException(
                        sizes.shareOfPeople(size) == 0
                                ? "nobody lives in a household of " + size
                                : "no household of " + size + " has enough unprotected members to be its index cases");
            }
            double[] shares = cohort.ofSize(size);
            double total = 0;
            double[] chances = new double[size + 1];
            for (int members = 0; members <= size; members++) {
                total += shares[members];
                double[] given = shares[members] > 0
                        ? chains[plain.chainOf(size)].finalDistribution(firstCases(members))
                        : new double[0];
                for (int cases = 0; cases < given.length; cases++) {
                    chances[cases] += shares[members] * given[cases];
                }
            }
            for (int cases = 0; cases <= size; cases++) {
                chances[cases] = Math.min(1, chances[cases] / total);
            }
            return chances;
        }

        /** Whether some household of this size has enough unprotected members to be its index cases. */
        boolean hasHouseholdsOf(int size) {
            double[] shares = sizes.shareOfPeople(size) > 0 ? unprotected[size] : new double[0];
            for (int members = Math.min(cohort.indexCases, size); members < shares.length; members++) {
                if (shares[members] > 0) {
                    return true;
                }
            }
            return false;
        }

        /** Returns the distribution of the first cases: the index cases and a binomial number infected from outside. */
        private double[] firstCases(int members) {
            int index = Math.min(cohort.indexCases, members);
            double[] outside = FinalSizeChain.binomial(members - index, risk, escape);
            if (index == 0) {
                return outside;
            }
            double[] first = new double[members + 1];
            System.arraycopy(outside, 0, first, index, outside.length);
            return first;
        }
    }

    private FinalSizeModel(HouseholdSizes sizes, double householdRate, double recoveryRate, double shape) {
        this.sizes = sizes;
        this.recoveryRate = recoveryRate;
        plain = sizes.unvaccinated();
        int[] chainSizes = plain.chainSizes();
        chains = new FinalSizeChain[chainSizes.length];
        meanInfected = new double[chainSizes.length][][];
        boolean everybodyUnprotected = sizes.vaccination().equals(Vaccination.NONE);
        for (int chain = 0; chain < chains.length; chain++) {
            int largest = chainSizes[chain];
            chains[chain] = new FinalSizeChain(largest, householdRate * plain.dilution(largest) / recoveryRate, shape);
            meanInfected[chain] = new double[largest + 1][];
            for (int members = 1; members <= largest; members++) {
                boolean occurs = !everybodyUnprotected || plain.shareOfHomes(chain, members) > 0;
                meanInfected[chain][members] = occurs ? chains[chain].meanInfected(members) : new double[2];
            }
        }
        households = new VaccinatedHouseholds(
                sizes, () -> (size, members) -> 1 + meanInfected[plain.chainOf(size)][members][1]);
        unprotected = new double[sizes.largest() + 1][];
        Arrays.setAll(
                unprotected, size -> sizes.shareOfPeople(size) > 0 ? households.unprotected(size) : new double[0]);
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
        SizeDistribution homes =
                sizes.vaccination().coverage() == 0 ? plain : plain.withUnprotected(size -> unprotected[size]);
        double cases = 1;
        for (int chain = 0; chain < chains.length; chain++) {
            for (int members = 1; members < meanInfected[chain].length; members++) {
                cases += homes.shareOfHomes(chain, members) * meanInfected[chain][members][1];
            }
        }
        return communityRate * homes.unprotectedShare() / recoveryRate * cases;
    }

    /**
     * The households after a major outbreak, whose attack rate sets the risk of infection from outside. Up to the
     * threshold there is no such outbreak, and nobody is infected.
     */
    public Result outbreak(double communityRate) {
        double rStar = rStar(communityRate);
        Cohort everybody = new Cohort(0);
        DoubleFunction<Result> given = attack -> {
            double dose = communityRate / recoveryRate * attack;
            return new Result(0 - FastMath.expm1(-dose), FastMath.exp(-dose), everybody);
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
     * Each other unprotected member escapes infection from outside with the given probability. An index case is unprotected,
     * so a household enters the study in proportion to the chance that so many random members are.
     */
    public Result study(double escapeProbability, int indexCases) {
        InvalidPointException.check(HouseholdFinalSizeSolver.ESCAPE_PROBABILITY, escapeProbability);
        InvalidPointException.check(HouseholdFinalSizeSolver.INDEX_CASES, indexCases);
        return new Result(1 - escapeProbability, escapeProbability, new Cohort(indexCases));
    }

    VaccinatedHouseholds households() {
        return households;
    }
}
