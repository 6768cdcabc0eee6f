package org.episweep.solvers.household;

import java.util.function.Function;
import org.hipparchus.util.FastMath;

/** The households of every size: one chain for all of them, or one for each size if their rates differ. */
final class Population {
    final Cases cases;
    final Day day;

    /** The log of the factor that values at dusk lack, the factor, and one minus it. */
    final double logNightScale;

    final double nightScale;
    final double nightLoss;

    private final HouseholdSizes sizes;

    /** In order of size, the largest last. */
    private final Home[] homes;

    Population(HouseholdSizes sizes, double[] stageRates, double[] householdRates, double nightLength) {
        this.sizes = sizes;
        int[] chainSizes = sizes.chainSizes();
        homes = new Home[chainSizes.length];
        for (int i = 0; i < homes.length; i++) {
            double[] diluted = householdRates.clone();
            for (int stage = 0; stage < diluted.length; stage++) {
                diluted[stage] *= sizes.dilution(chainSizes[i]);
            }
            HouseholdStates states = HouseholdStates.of(stageRates.length, chainSizes[i]);
            homes[i] = new Home(new Night(states, stageRates, diluted, nightLength));
        }
        Home largest = homes[homes.length - 1];
        cases = largest.states.cases;
        day = new Day(largest.states);
        logNightScale = largest.night.logScale;
        nightScale = FastMath.exp(logNightScale);
        nightLoss = -FastMath.expm1(logNightScale);
    }

    /** Runs {@link Home#sumOverDays} in every chain, on a source that is {@code factor} times a value by group. */
    void sumOverDays(double[] byGroup, double factor, double weight, double belowOne) {
        for (Home home : homes) {
            for (int state = 0; state < home.dawn.length; state++) {
                home.dawn[state] = factor * byGroup[home.states.groupOf[state]];
            }
            home.sumOverDays(day, weight, belowOne);
        }
    }

    /** Finds each state's chance of an outbreak, times {@code factor}, from the day's sparks. */
    void sumSparks(double factor) {
        sumOverDays(day.sparks, factor, nightScale, nightLoss);
    }

    /** The value at dusk, without the night's scale, of a random person's home in which only they are a case. */
    double newHousehold(int stage) {
        return mean(cases.with(0, stage), home -> home.dusk);
    }

    /** The mean, over a random person's home, of a value for the state with these cases and the rest susceptible. */
    double mean(int group, Function<Home, double[]> values) {
        double mean = 0;
        int people = cases.people(group);
        int size = people;
        for (Home home : homes) {
            double[] byState = values.apply(home);
            for (; size <= home.states.size; size++) {
                mean += sizes.shareOfPeople(size) * byState[home.states.state(group, size - people)];
            }
        }
        return mean;
    }
}
