package org.episweep.solvers.household.chain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Numbers the groups of cases that one household can hold, a group being so many people in each stage of infection.
 *
 * <p>Group 0 is empty. Smaller groups come first, and among equals the more advanced, so progress and recovery always
 * lead to a lower number, and the numbering for a small household is the start of that for a large one.
 */
public final class Cases {
    public final int stages;
    private final List<int[]> members = new ArrayList<>();
    private final int[] upTo;
    private final int[] people;
    private final int[] earliest;
    private final int[][] with;
    private final int[][] without;

    Cases(int stages, int size) {
        this.stages = stages;
        upTo = new int[size + 1];
        for (int count = 0; count <= size; count++) {
            enumerate(new int[stages], 0, count);
            upTo[count] = members.size();
        }
        Map<String, Integer> numbers = new HashMap<>();
        members.forEach(group -> numbers.put(Arrays.toString(group), numbers.size()));
        people = new int[members.size()];
        earliest = new int[members.size()];
        with = new int[stages][members.size()];
        without = new int[stages][members.size()];
        for (int group = 1; group < members.size(); group++) {
            for (int stage = stages - 1; stage >= 0; stage--) {
                int[] fewer = members.get(group).clone();
                people[group] += fewer[stage];
                if (fewer[stage]-- > 0) {
                    earliest[group] = stage;
                    without[stage][group] = numbers.getOrDefault(Arrays.toString(fewer), 0);
                    with[stage][without[stage][group]] = group;
                }
            }
        }
    }

    /** The number of groups of at most so many people, the empty one included. */
    int upTo(int count) {
        return upTo[count];
    }

    int people(int group) {
        return people[group];
    }

    int inStage(int group, int stage) {
        return members.get(group)[stage];
    }

    /** The earliest stage that anybody in the group is in. */
    public int earliest(int group) {
        return earliest[group];
    }

    /** The group with one more person in this stage. The stage after the last is recovery, which adds nobody. */
    public int with(int group, int stage) {
        return stage == stages ? group : with[stage][group];
    }

    public int without(int group, int stage) {
        return without[stage][group];
    }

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
