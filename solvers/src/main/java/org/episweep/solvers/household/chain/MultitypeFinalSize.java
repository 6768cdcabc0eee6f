package org.episweep.solvers.household.chain;

import java.util.Arrays;

/**
 * The number ever infected of each type in one household, such as children and adults (Ball, 1986; Addy, Longini and Haber,
 * 1991). As in {@link FinalSizeChain}, the cases spread infection one after another, so that every term is a probability.
 *
 * <p>A state has two counts for each type: the cases, and those of them who have had their turn to spread. What one case does
 * has two counts for each type as well: the susceptibles, and those of them whom it infects. So both are numbered by {@link #index}.
 */
public final class MultitypeFinalSize {
    /** A higher dose is treated as infinite, so that sums of doses stay in range. */
    private static final double LARGEST_DOSE = 1e290;

    private final int[] members;
    private final int types;
    private final int[] strides;
    private final int size;

    /** By the type of a case and by index, the chance that it infects those particular susceptibles and no others. */
    private final double[][] infects;

    /** By state, the chance of passing through it. */
    private final double[] chances;

    private double meanCases;
    private double anyCase;

    /**
     * Solves one household.
     *
     * @param doses by the types of a case and of a housemate, the rate of infection times the mean infectious period
     * @param escape by type, the chance that somebody who is not an index case escapes infection from outside
     */
    public MultitypeFinalSize(
            int[] members, int[] indexCases, double[] escape, double[][] doses, InfectiousPeriod period) {
        this.members = members;
        types = members.length;
        strides = new int[types];
        int count = 1;
        for (int type = 0; type < types; type++) {
            strides[type] = count;
            count *= pair(members[type] + 1, 0);
        }
        size = count;
        infects = new double[types][];
        for (int type = 0; type < types; type++) {
            int alike = 0;
            while (!Arrays.equals(doses[alike], doses[type])) {
                alike++;
            }
            infects[type] = alike < type ? infects[alike] : tabulate(doses[type], period);
        }
        chances = new double[size];
        start(indexCases, escape);
        spread();
    }

    /** The chance that exactly so many of each type are ever infected. */
    public double probability(int[] cases) {
        return chances[index(cases, cases)];
    }

    /** The mean number ever infected, of all types together. */
    public double meanCases() {
        return meanCases;
    }

    /** The chance of at least one case, which is a sum and so keeps its digits when it is small. */
    public double anyCase() {
        return anyCase;
    }

    /** Numbers the pairs of a count and a part of it: (0, 0), (1, 0), (1, 1), (2, 0) and so on. */
    private static int pair(int whole, int part) {
        return whole * (whole + 1) / 2 + part;
    }

    private int index(int[] wholes, int[] parts) {
        int index = 0;
        for (int type = 0; type < types; type++) {
            index += strides[type] * pair(wholes[type], parts[type]);
        }
        return index;
    }

    /** Moves the counts on to those of the next index, and from the last back to the first. */
    private void advance(int[] wholes, int[] parts) {
        for (int type = 0; type < types; type++) {
            if (++parts[type] <= wholes[type]) {
                return;
            }
            parts[type] = 0;
            if (++wholes[type] <= members[type]) {
                return;
            }
            wholes[type] = 0;
        }
    }

    /** Moves the counts back to those of the index before, and from the first to the last. */
    private void retreat(int[] wholes, int[] parts) {
        for (int type = 0; type < types; type++) {
            if (--parts[type] >= 0) {
                return;
            }
            boolean wraps = wholes[type] == 0;
            wholes[type] = wraps ? members[type] : wholes[type] - 1;
            parts[type] = wholes[type];
            if (!wraps) {
                return;
            }
        }
    }

    private double[] tabulate(double[] doses, InfectiousPeriod period) {
        double[] capped = new double[types];
        boolean finite = true;
        for (int type = 0; type < types; type++) {
            capped[type] = doses[type] > LARGEST_DOSE ? Double.POSITIVE_INFINITY : doses[type];
            finite &= doses[type] <= LARGEST_DOSE;
        }
        return finite && period.shape() == 1 ? byFirstEvent(capped) : byIntegration(capped, period);
    }

    /** An exponential period has no memory, so each chance follows from the first event: an infection, or recovery. */
    private double[] byFirstEvent(double[] doses) {
        double[] table = new double[size];
        int[] susceptible = new int[types];
        int[] hit = new int[types];
        for (int index = 0; index < size; index++, advance(susceptible, hit)) {
            double allEvents = 1;
            double wanted = 0;
            boolean anyHit = false;
            for (int type = 0; type < types; type++) {
                allEvents += susceptible[type] * doses[type];
                if (hit[type] > 0) {
                    anyHit = true;
                    wanted += hit[type] * doses[type] * table[index - strides[type] * (susceptible[type] + 1)];
                }
            }
            table[index] = (anyHit ? wanted : 1) / allEvents;
        }
        return table;
    }

    /** Integrates over the period for a whole household. Summing over one housemate's two fates gives the same for one fewer. */
    private double[] byIntegration(double[] doses, InfectiousPeriod period) {
        double[] table = new double[size];
        int[] susceptible = members.clone();
        int[] hit = members.clone();
        int[] missed = new int[types];
        for (int index = size - 1; index >= 0; index--, retreat(susceptible, hit)) {
            int type = 0;
            while (type < types && susceptible[type] == members[type]) {
                missed[type] = susceptible[type] - hit[type];
                type++;
            }
            if (type == types) {
                table[index] = period.infectsExactly(hit, missed, doses);
            } else {
                int oneMore = index + strides[type] * (susceptible[type] + 1);
                table[index] = table[oneMore] + table[oneMore + strides[type]];
            }
        }
        return table;
    }

    /** Sets the chances of the first cases, who are the index cases and those infected from outside. */
    private void start(int[] indexCases, double[] escape) {
        chances[0] = 1;
        for (int type = 0; type < types; type++) {
            double[] outside =
                    FinalSizeChain.binomial(members[type] - indexCases[type], 1 - escape[type], escape[type]);
            for (int earlier = 0; earlier < strides[type]; earlier++) {
                double chance = chances[earlier];
                chances[earlier] = 0;
                for (int more = 0; more < outside.length; more++) {
                    chances[earlier + strides[type] * pair(indexCases[type] + more, 0)] = chance * outside[more];
                }
            }
        }
    }

    /** Passes each state's chance on to the states that the next case's turn leads to, all of which have higher indices. */
    private void spread() {
        int[] cases = new int[types];
        int[] done = new int[types];
        for (int state = 0; state < size; state++, advance(cases, done)) {
            if (chances[state] == 0) {
                continue;
            }
            int spreader = 0;
            int finished = 0;
            while (spreader < types && done[spreader] == cases[spreader]) {
                finished += cases[spreader++];
            }
            if (spreader == types) {
                meanCases += finished * chances[state];
                anyCase += finished > 0 ? chances[state] : 0;
            } else {
                infect(types - 1, cases, infects[spreader], 0, state + strides[spreader], chances[state]);
            }
        }
    }

    /**
     * Goes through every number of new cases of this type and of the earlier ones, and adds to the state that each leads to.
     *
     * @param entry the part of the table's index that the later types have decided, and likewise {@code state}
     */
    private void infect(int type, int[] cases, double[] table, int entry, int state, double chance) {
        int susceptible = members[type] - cases[type];
        double ways = 1;
        for (int hit = 0; hit <= susceptible; hit++) {
            int nextEntry = entry + strides[type] * pair(susceptible, hit);
            int nextState = state + strides[type] * (pair(cases[type] + hit, 0) - pair(cases[type], 0));
            if (type == 0) {
                chances[nextState] += chance * ways * table[nextEntry];
            } else {
                infect(type - 1, cases, table, nextEntry, nextState, chance * ways);
            }
            ways = ways * (susceptible - hit) / (hit + 1);
        }
    }
}
