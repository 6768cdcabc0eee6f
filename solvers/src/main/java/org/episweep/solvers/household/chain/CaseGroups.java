package org.episweep.solvers.household.chain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Numbers the groups of cases that one household can hold. A group is a count of people for each stage of infection,
 * such as two latent and one infectious.
 *
 * <p>Group 0 is empty. Smaller groups come first, and among groups of one size the more advanced come first. So
 * progress and recovery always lead to a lower number, and a small household's numbering is the start of a large one's.
 */
public final class CaseGroups {
    public final int stages;
    private final List<int[]> members = new ArrayList<>();
    private final int[] countUpTo;
    private final int[] people;
    private final int[] earliestStage;
    private final int[][] with;
    private final int[][] without;

    CaseGroups(int stages, int size) {
        this.stages = stages;
        countUpTo = new int[size + 1];
        for (int count = 0; count <= size; count++) {
            enumerate(new int[stages], 0, count);
            countUpTo[count] = members.size();
        }
        Map<String, Integer> numbers = new HashMap<>();
        members.forEach(group -> numbers.put(Arrays.toString(group), numbers.size()));
        people = new int[members.size()];
        earliestStage = new int[members.size()];
        with = new int[stages][members.size()];
        without = new int[stages][members.size()];
        for (int group = 1; group < members.size(); group++) {
            for (int stage = stages - 1; stage >= 0; stage--) {
                int[] fewer = members.get(group).clone();
                people[group] += fewer[stage];
                if (fewer[stage]-- > 0) {
                    earliestStage[group] = stage;
                    without[stage][group] = numbers.getOrDefault(Arrays.toString(fewer), 0);
                    with[stage][without[stage][group]] = group;
                }
            }
        }
    }

    /** Returns the number of groups of at most this many people, the empty group included. */
    int countUpTo(int count) {
        return countUpTo[count];
    }

    int people(int group) {
        return people[group];
    }

    int inStage(int group, int stage) {
        return members.get(group)[stage];
    }

    /** Returns the earliest stage that anybody in the group is in. */
    public int earliestStage(int group) {
        return earliestStage[group];
    }

    /**
     * Returns the group with one more person in this stage. The stage after the last is recovery, which adds nobody.
     */
    public int with(int group, int stage) {
        return stage == stages ? group : with[stage][group];
    }

    /** Returns the group with one person fewer in this stage, which must have somebody in it. */
    public int without(int group, int stage) {
        return without[stage][group];
    }

    /** Adds every way of sharing {@code left} people among this stage and the later ones, the most advanced first. */
    private void enumerate(int[] group, int stage, int left) {
        if (stage == stages - 1) {
            group[stage] = left;
            members.add(group.clone());
            return;
        }
        for (int here = 0; here <= left; here++) {
            group[stage] = here;
            enumerate(group, stage + 1, left - here);
        }
    }
}
