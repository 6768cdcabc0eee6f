package org.episweep.solvers.household.chain;

import java.util.Arrays;
import java.util.function.Function;
import org.hipparchus.util.FastMath;

/**
 * The households of every size, and their mean over the home of a random unprotected person. All sizes share one Markov chain,
 * unless their rates differ and each needs its own.
 */
public final class Population {
    public final CaseGroups cases;
    public final DayTransitions day;

    /** The log of the night's scale, by which values at dusk have been divided (see {@link NightTransitions}). */
    public double logNightScale;

    public double nightScale;
    /** One minus the night's scale, computed without cancellation. */
    double oneMinusNightScale;

    private final int[] chainSizes;

    /** The chains in order of household size, the largest last. */
    private final HouseholdChain[] chains;

    private SizeDistribution sizes;

    /** Allocates the arrays for households of these sizes, which {@link #set} can then fill any number of times. */
    public Population(int stages, SizeDistribution sizes) {
        this.sizes = sizes;
        chainSizes = sizes.chainSizes();
        chains = new HouseholdChain[chainSizes.length];
        Arrays.setAll(chains, i -> new HouseholdChain(new NightTransitions(HouseholdStates.of(stages, chainSizes[i]))));
        HouseholdStates largest = chains[chains.length - 1].states;
        cases = largest.cases;
        day = new DayTransitions(largest);
    }

    /** Returns whether these arrays can be reused for other sizes. */
    public boolean canBeReusedFor(SizeDistribution others) {
        return Arrays.equals(chainSizes, others.chainSizes());
    }

    /**
     * Computes the night's transitions in every chain, in place of those of any earlier use, and returns this object.
     */
    public Population set(SizeDistribution newSizes, double[] stageRates, double[] householdRates, double nightLength) {
        sizes = newSizes;
        for (int i = 0; i < chains.length; i++) {
            double[] diluted = householdRates.clone();
            for (int stage = 0; stage < diluted.length; stage++) {
                diluted[stage] *= sizes.dilution(chainSizes[i]);
            }
            chains[i].night.set(stageRates, diluted, nightLength);
        }
        logNightScale = chains[0].night.logScale;
        nightScale = FastMath.exp(logNightScale);
        oneMinusNightScale = -FastMath.expm1(logNightScale);
        return this;
    }

    /**
     * Calls {@link HouseholdChain#sumOverDays} in every chain. A state's source is {@code factor} times its group's
     * item of {@code byGroup}.
     */
    public void sumOverDays(double[] byGroup, double factor, double weight, double oneMinusWeight) {
        for (HouseholdChain home : chains) {
            for (int state = 0; state < home.dawn.length; state++) {
                home.dawn[state] = factor * byGroup[home.states.groupOf[state]];
            }
            home.sumOverDays(day, weight, oneMinusWeight);
        }
    }

    /** Sets each state's value to its probability of ever starting an outbreak, times {@code factor}. */
    public void solveOutbreakChances(double factor) {
        sumOverDays(day.startsOutbreak, factor, nightScale, oneMinusNightScale);
    }

    /**
     * Returns the value at dusk, divided by the night's scale, of a newly infected household. That is a random person's
     * home in which only that person is a case, in this stage.
     */
    public double newHouseholdValue(int stage) {
        return meanOverHomes(cases.with(0, stage), home -> home.dusk);
    }

    /**
     * Averages over a random unprotected person's home the value of the state that has this group of cases and everybody else
     * susceptible.
     */
    double meanOverHomes(int group, Function<HouseholdChain, double[]> values) {
        double mean = 0;
        int people = cases.people(group);
        for (int chain = 0; chain < chains.length; chain++) {
            HouseholdChain home = chains[chain];
            double[] byState = values.apply(home);
            for (int unprotected = people; unprotected <= home.states.size; unprotected++) {
                double share = sizes.shareOfHomes(chain, unprotected);
                mean += share == 0 ? 0 : share * byState[home.states.state(group, unprotected - people)];
            }
        }
        return mean;
    }
}
