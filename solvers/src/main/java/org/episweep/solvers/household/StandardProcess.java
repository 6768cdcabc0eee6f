package org.episweep.solvers.household;

import java.util.ArrayList;
import java.util.List;
import org.episweep.solvers.household.chain.HouseholdStates;
import org.episweep.solvers.numerics.FixedPoint;
import org.episweep.solvers.numerics.Roots;
import org.hipparchus.util.FastMath;

/** Solves a {@link StandardModel} by first-step analysis of the Markov chain within a household, Neal's (3.9). */
final class StandardProcess {
    /** A higher household rate is lowered to this, which keeps every product in range and errs by less than 1e-230. */
    private static final double MAX_HOUSEHOLD_RATE = 1e250;

    private record Chain(HouseholdStates states, double householdRate) {}

    private final StandardModel model;
    private final List<Chain> chains = new ArrayList<>();

    StandardProcess(StandardModel model) {
        this.model = model;
        for (int size : model.sizes().toDistribution().chainSizes()) {
            HouseholdStates states = HouseholdStates.of(1, size);
            double rate = Math.min(
                    model.householdRate() * model.sizes().toDistribution().dilution(size), MAX_HOUSEHOLD_RATE);
            chains.add(new Chain(states, rate));
        }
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
        double extinction =
                chance < 0.5 ? 1 - chance : expectedReward(0, model.communityRate() * chance, model.recoveryRate(), 1);
        return new StandardModel.Result(chance, extinction, rStar, growthRate());
    }

    /**
     * Returns a household's chance of starting an outbreak divided by {@code chance}, which is the chance for each
     * household that it infects. The limit at 0 is R*, and the value is 1 at the outbreak probability.
     */
    private double outbreakChanceRatio(double chance) {
        return expectedReward(model.communityRate(), model.communityRate() * chance, model.recoveryRate(), 0);
    }

    /**
     * Solves r + γ = λA for r, where A ≥ 1 is the number of cases, discounted at the rate r, that one case becomes
     * through spread at home.
     */
    private double growthRate() {
        double contacts = model.communityRate();
        if (contacts == 0) {
            return -model.recoveryRate();
        }
        double logA = FixedPoint.of(
                trial -> {
                    double margin = contacts * FastMath.exp(trial);
                    return FastMath.log(expectedReward(margin, 0, margin, 0));
                },
                "the growth rate");
        return (contacts - model.recoveryRate()) + contacts * FastMath.expm1(logA);
    }

    /**
     * Returns the expected total reward of a Markov reward process on the household, which starts from one case in a
     * random person's home. Each output is such an expectation.
     *
     * @param reward what each case earns in a day
     * @param stopRate the rate, for each case, at which the process is stopped
     * @param decay γ plus the rate of discount, which is given as a sum because it may be close to 0
     * @param whenClear what is earned when the last case recovers
     */
    private double expectedReward(double reward, double stopRate, double decay, double whenClear) {
        double recovery = model.recoveryRate();
        double mean = 0;
        int size = 1;
        for (Chain chain : chains) {
            HouseholdStates states = chain.states();
            double[] values = new double[states.count];
            for (int state = 0; state < states.count; state++) {
                int cases = states.groupOf[state];
                double infection = chain.householdRate() * cases * states.susceptibleOf[state];
                int recovered = states.destination[state * states.movesEach];
                int infected = states.destination[state * states.movesEach + 1];
                double earned = cases * reward
                        + cases * recovery * (recovered == HouseholdStates.NOWHERE ? whenClear : values[recovered])
                        + (infection > 0 ? infection * values[infected] : 0);
                values[state] = earned / (decay + (cases - 1) * recovery + cases * stopRate + infection);
            }
            for (; size <= states.size; size++) {
                mean += model.sizes().shareOfPeople(size) * values[states.state(1, size - 1)];
            }
        }
        return mean;
    }
}
