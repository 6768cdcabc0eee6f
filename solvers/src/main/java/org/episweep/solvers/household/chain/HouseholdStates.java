package org.episweep.solvers.household.chain;

import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The states of an infected household, each a group of {@link Cases} and a number of susceptibles, and the moves
 * between them. Every move leads to a lower state, so every matrix over the states is lower triangular.
 *
 * <p>Move {@code m} of a state is numbered {@code state * movesEach + m}. The first ones take somebody out of each
 * stage in turn, and the last is an infection.
 */
public final class HouseholdStates {
    public static final int LARGEST_SIZE = 40;

    /** Where a move leads that is impossible, or that leaves the household without cases. */
    public static final int NOWHERE = -1;

    private static final Map<Integer, SoftReference<HouseholdStates>> KNOWN = new ConcurrentHashMap<>();

    public final Cases cases;
    public final int size;
    public final int count;
    public final int movesEach;
    public final int[] groupOf;
    public final int[] susceptibleOf;
    public final int[] destination;
    public final NightPattern pattern;
    private final int[] before;

    private HouseholdStates(int stages, int size) {
        this.size = size;
        cases = new Cases(stages, size);
        movesEach = stages + 1;
        before = new int[size + 1];
        for (int susceptible = 0; susceptible < size; susceptible++) {
            before[susceptible + 1] = before[susceptible] + cases.upTo(size - susceptible) - 1;
        }
        count = before[size];
        groupOf = new int[count];
        susceptibleOf = new int[count];
        destination = new int[count * movesEach];
        for (int susceptible = 0; susceptible < size; susceptible++) {
            for (int group = 1; group < cases.upTo(size - susceptible); group++) {
                describe(group, susceptible);
            }
        }
        pattern = new NightPattern(destination, movesEach);
    }

    /** The states of a household of at most this size. They do not depend on any rate, so they are kept. */
    public static HouseholdStates of(int stages, int size) {
        int key = size + (LARGEST_SIZE + 1) * (stages - 1);
        SoftReference<HouseholdStates> kept = KNOWN.get(key);
        HouseholdStates states = kept == null ? null : kept.get();
        if (states == null) {
            states = new HouseholdStates(stages, size);
            KNOWN.put(key, new SoftReference<>(states));
        }
        return states;
    }

    /** The state with this group of cases, which is not empty. */
    public int state(int group, int susceptible) {
        return before[susceptible] + group - 1;
    }

    /** Fills in the rate of every move, given by stage the rate of leaving it and that of infecting one housemate. */
    public void moveRates(double[] stageRates, double[] householdRates, double[] rates) {
        for (int state = 0; state < count; state++) {
            double pressure = 0;
            for (int stage = 0; stage < cases.stages; stage++) {
                int people = cases.inStage(groupOf[state], stage);
                rates[state * movesEach + stage] = people * stageRates[stage];
                pressure += people * householdRates[stage];
            }
            rates[state * movesEach + cases.stages] = susceptibleOf[state] > 0 ? pressure * susceptibleOf[state] : 0;
        }
    }

    private void describe(int group, int susceptible) {
        int state = state(group, susceptible);
        groupOf[state] = group;
        susceptibleOf[state] = susceptible;
        for (int stage = 0; stage < cases.stages; stage++) {
            int next = cases.inStage(group, stage) == 0 ? 0 : cases.with(cases.without(group, stage), stage + 1);
            destination[state * movesEach + stage] = next == 0 ? NOWHERE : state(next, susceptible);
        }
        destination[state * movesEach + cases.stages] =
                susceptible == 0 ? NOWHERE : state(cases.with(group, 0), susceptible - 1);
    }
}
