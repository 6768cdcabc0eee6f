package org.episweep.solvers.household.chain;

import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The states of an infected household, each a group of {@link CaseGroups} and a number of susceptibles, and the moves
 * between them. Every move leads to a lower state, so every matrix over the states is lower triangular.
 *
 * <p>Move {@code m} of a state is numbered {@code state * movesEach + m}. For each stage {@code m}, move {@code m}
 * takes one case on from that stage, and the last move is an infection.
 */
public final class HouseholdStates {
    public static final int LARGEST_SIZE = 40;

    /** The destination of a move that is impossible, or that leaves the household without cases. */
    public static final int NOWHERE = -1;

    private static final Map<Integer, SoftReference<HouseholdStates>> CACHE = new ConcurrentHashMap<>();

    public final CaseGroups cases;
    public final int size;
    public final int count;
    public final int movesEach;
    public final int[] groupOf;
    public final int[] susceptibleOf;
    /** For each move, the state to which it leads, or {@link #NOWHERE}. */
    public final int[] destination;

    public final NightPattern pattern;
    /** For each number of susceptibles, the first state that has that number. */
    private final int[] firstStateWith;

    private HouseholdStates(int stages, int size) {
        this.size = size;
        cases = new CaseGroups(stages, size);
        movesEach = stages + 1;
        firstStateWith = new int[size + 1];
        for (int susceptible = 0; susceptible < size; susceptible++) {
            firstStateWith[susceptible + 1] = firstStateWith[susceptible] + cases.countUpTo(size - susceptible) - 1;
        }
        count = firstStateWith[size];
        groupOf = new int[count];
        susceptibleOf = new int[count];
        destination = new int[count * movesEach];
        for (int susceptible = 0; susceptible < size; susceptible++) {
            for (int group = 1; group < cases.countUpTo(size - susceptible); group++) {
                recordState(group, susceptible);
            }
        }
        pattern = new NightPattern(destination, movesEach);
    }

    /** Returns the states of a household of at most this size. They do not depend on any rate, so they are cached. */
    public static HouseholdStates of(int stages, int size) {
        int key = size + (LARGEST_SIZE + 1) * (stages - 1);
        SoftReference<HouseholdStates> kept = CACHE.get(key);
        HouseholdStates states = kept == null ? null : kept.get();
        if (states == null) {
            states = new HouseholdStates(stages, size);
            CACHE.put(key, new SoftReference<>(states));
        }
        return states;
    }

    /** Returns the state with this group of cases, which must not be empty, and this many susceptibles. */
    public int state(int group, int susceptible) {
        return firstStateWith[susceptible] + group - 1;
    }

    /**
     * Fills {@code rates} with the rate of every move, given each stage's rate of progress and rate of infecting one
     * housemate. With one stage, this is the generator (3.9) of Neal (2015).
     */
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

    /** Records one state's group, its susceptibles and the destinations of its moves. */
    private void recordState(int group, int susceptible) {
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
