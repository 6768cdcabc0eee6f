package org.episweep.solvers.household;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.episweep.solvers.household.chain.HouseholdStates;
import org.episweep.solvers.household.chain.OptimalAllocation;
import org.episweep.solvers.household.chain.SizeDistribution;
import org.episweep.solvers.numerics.FixedPoint;
import org.episweep.solvers.numerics.Roots;
import org.hipparchus.util.FastMath;

/** Solves a {@link StandardModel} by first-step analysis of the Markov chain within a household, Neal's (3.9). */
final class StandardProcess {
    /** A higher household rate is lowered to this, which keeps every product in range and errs by less than 1e-230. */
    private static final double MAX_HOUSEHOLD_RATE = 1e250;

    /** A growth rate that is above its lower limit by less than this share of that limit is equal to it. */
    private static final double NEGLIGIBLE_MARGIN = 1e-20;

    private record Chain(HouseholdStates states, double householdRate) {}

    private final List<Chain> chains = new ArrayList<>();
    private final double recoveryRate;
    private final double quarantineRate;
    private final VaccinatedHouseholds households;
    private final SizeDistribution homes;

    /** The rate at which a case meets unprotected people in the community. */
    private final double communityRate;

    StandardProcess(StandardModel model, double quarantineRate) {
        this.quarantineRate = quarantineRate;
        recoveryRate = model.recoveryRate();
        SizeDistribution plain = model.sizes().unvaccinated();
        for (int size : plain.chainSizes()) {
            double rate = Math.min(model.householdRate() * plain.dilution(size), MAX_HOUSEHOLD_RATE);
            chains.add(new Chain(HouseholdStates.of(1, size), rate));
        }
        households = new VaccinatedHouseholds(model.sizes(), () -> timeAtLarge(plain));
        homes = households.toDistribution();
        communityRate = model.communityRate() * homes.unprotectedShare();
    }

    VaccinatedHouseholds households() {
        return households;
    }

    StandardModel.Result outbreak() {
        double rStar = outbreakChanceRatio(0);
        if (rStar <= 1) {
            return new StandardModel.Result(0, 1, rStar, growthRate());
        }
        double chance = Roots.between(
                trial -> trial == 1 ? Math.max(0, 1 / outbreakChanceRatio(1) - 1) : 1 / outbreakChanceRatio(trial) - 1,
                0,
                1,
                Roots.Tolerance.FULL,
                "the outbreak probability");
        // A household's line dies out if it is cleared or detected before it starts an outbreak.
        double extinction = chance < 0.5
                ? 1 - chance
                : expectedReward(quarantineRate, communityRate * chance, recoveryRate + quarantineRate, 1);
        return new StandardModel.Result(chance, extinction, rStar, growthRate());
    }

    /** The mean total time for which a household's cases are infectious before it is in quarantine. */
    private OptimalAllocation.Spread timeAtLarge(SizeDistribution plain) {
        double[][] values = new double[chains.size()][];
        Arrays.setAll(values, chain -> rewards(chains.get(chain), 1, 0, recoveryRate + quarantineRate, 0));
        return (size, unprotected) -> {
            int chain = plain.chainOf(size);
            return values[chain][chains.get(chain).states().state(1, unprotected - 1)];
        };
    }

    /**
     * Returns a household's chance of starting an outbreak divided by {@code chance}, which is the chance for each
     * household that it infects. The limit at 0 is R*, and the value is 1 at the outbreak probability.
     */
    private double outbreakChanceRatio(double chance) {
        return expectedReward(communityRate, communityRate * chance, recoveryRate + quarantineRate, 0);
    }

    /**
     * Solves r + γ + q = λA for r, where q is the rate of detection. A is the number of cases outside quarantine, discounted
     * at the rate r, that one case becomes through spread at home. Without quarantine it is at least 1.
     */
    private double growthRate() {
        double removal = recoveryRate + quarantineRate;
        if (communityRate == 0) {
            return -removal;
        }
        DoubleUnaryOperator logAGiven = trial -> {
            double margin = communityRate * FastMath.exp(trial);
            return FastMath.log(expectedReward(margin, 0, margin, 0));
        };
        if (quarantineRate == 0) {
            return (communityRate - removal)
                    + communityRate * FastMath.expm1(FixedPoint.of(logAGiven, "the growth rate"));
        }
        double lowest = FastMath.log(NEGLIGIBLE_MARGIN * Math.min(1, removal / communityRate));
        DoubleUnaryOperator residual = trial -> logAGiven.applyAsDouble(trial) - trial;
        if (!(residual.applyAsDouble(lowest) > 0)) {
            return -removal;
        }
        double logA = Roots.between(
                residual,
                lowest,
                FastMath.log(2.0 * HouseholdStates.LARGEST_SIZE),
                new Roots.Tolerance(1e-15, 1e-15),
                "the growth rate");
        return communityRate * FastMath.exp(logA) - removal;
    }

    /** Returns the mean of {@link #rewards} from one case in a random unprotected person's home. Each output is such a mean. */
    private double expectedReward(double reward, double stopRate, double decay, double whenClear) {
        double mean = 0;
        for (int chain = 0; chain < chains.size(); chain++) {
            HouseholdStates states = chains.get(chain).states();
            double[] values = rewards(chains.get(chain), reward, stopRate, decay, whenClear);
            for (int unprotected = 1; unprotected <= states.size; unprotected++) {
                mean += homes.shareOfHomes(chain, unprotected) * values[states.state(1, unprotected - 1)];
            }
        }
        return mean;
    }

    /**
     * Returns each state's expected total reward in a Markov reward process on the household, which ends at the first detection.
     *
     * @param reward what each case earns in a day
     * @param stopRate the rate, for each case, at which the process is stopped in some other way
     * @param decay γ + q plus the rate of discount, which is given as a sum because it may be close to 0
     * @param whenClear what is earned when the last case recovers
     */
    private double[] rewards(Chain chain, double reward, double stopRate, double decay, double whenClear) {
        HouseholdStates states = chain.states();
        double removal = recoveryRate + quarantineRate;
        double[] values = new double[states.count];
        for (int state = 0; state < states.count; state++) {
            int cases = states.groupOf[state];
            double infection = chain.householdRate() * cases * states.susceptibleOf[state];
            int recovered = states.destination[state * states.movesEach];
            int infected = states.destination[state * states.movesEach + 1];
            double earned = cases * reward
                    + cases * recoveryRate * (recovered == HouseholdStates.NOWHERE ? whenClear : values[recovered])
                    + (infection > 0 ? infection * values[infected] : 0);
            values[state] = earned / (decay + (cases - 1) * removal + cases * stopRate + infection);
        }
        return values;
    }
}
