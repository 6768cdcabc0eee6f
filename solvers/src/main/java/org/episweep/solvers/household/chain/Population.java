package org.episweep.solvers.household.chain;

import java.util.Arrays;
import java.util.function.Function;
import org.hipparchus.util.FastMath;

/** The households of every size: one chain for all of them, or one for each size if their rates differ. */
public final class Population {
    public final Cases cases;
    public final Day day;

    /** The log of the factor that values at dusk lack, the factor, and one minus it. */
    public double logNightScale;

    public double nightScale;
    double nightLoss;

    private final int[] chainSizes;

    /** In order of size, the largest last. */
    private final Home[] homes;

    private Sizes sizes;

    /** Room for households of these sizes, which is then {@link #set} as often as wanted. */
    public Population(int stages, Sizes sizes) {
        this.sizes = sizes;
        chainSizes = sizes.chainSizes();
        homes = new Home[chainSizes.length];
        Arrays.setAll(homes, i -> new Home(new Night(HouseholdStates.of(stages, chainSizes[i]))));
        HouseholdStates largest = homes[homes.length - 1].states;
        cases = largest.cases;
        day = new Day(largest);
    }

    public boolean hasRoomFor(Sizes others) {
        return Arrays.equals(chainSizes, others.chainSizes());
    }

    /** Replaces all that an earlier use left. */
    public Population set(Sizes newSizes, double[] stageRates, double[] householdRates, double nightLength) {
        sizes = newSizes;
        for (int i = 0; i < homes.length; i++) {
            double[] diluted = householdRates.clone();
            for (int stage = 0; stage < diluted.length; stage++) {
                diluted[stage] *= sizes.dilution(chainSizes[i]);
            }
            homes[i].night.set(stageRates, diluted, nightLength);
        }
        logNightScale = homes[0].night.logScale;
        nightScale = FastMath.exp(logNightScale);
        nightLoss = -FastMath.expm1(logNightScale);
        return this;
    }

    /** Runs {@link Home#sumOverDays} in every chain, on a source that is {@code factor} times a value by group. */
    public void sumOverDays(double[] byGroup, double factor, double weight, double belowOne) {
        for (Home home : homes) {
            for (int state = 0; state < home.dawn.length; state++) {
                home.dawn[state] = factor * byGroup[home.states.groupOf[state]];
            }
            home.sumOverDays(day, weight, belowOne);
        }
    }

    /** Finds each state's chance of an outbreak, times {@code factor}, from the day's sparks. */
    public void sumSparks(double factor) {
        sumOverDays(day.sparks, factor, nightScale, nightLoss);
    }

    /** The value at dusk, without the night's scale, of a random person's home in which only they are a case. */
    public double newHousehold(int stage) {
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
