package org.episweep.solvers.household.chain;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Which states a household can reach from which: the entries of the night's matrix, in compressed rows that end on the
 * diagonal.
 *
 * <p>Each move takes one person one step along, so all paths between two states are equally long. That length is the
 * entry's depth.
 */
public final class NightPattern {
    public final int[] rowStart;
    final int[] column;
    final int[] depth;
    final int[] row;

    /** By first move and entry, the entry for the rest of the way, or one past the last if that move is no use. */
    final int[][] rest;

    NightPattern(int[] destination, int movesEach) {
        int states = destination.length / movesEach;
        BitSet[] reached = new BitSet[states];
        rowStart = new int[states + 1];
        for (int state = 0; state < states; state++) {
            reached[state] = new BitSet();
            reached[state].set(state);
            for (int move = state * movesEach; move < (state + 1) * movesEach; move++) {
                if (destination[move] != HouseholdStates.NOWHERE) {
                    reached[state].or(reached[destination[move]]);
                }
            }
            rowStart[state + 1] = rowStart[state] + reached[state].cardinality();
        }
        column = Arrays.stream(reached).flatMapToInt(BitSet::stream).toArray();
        depth = new int[column.length];
        row = new int[column.length];
        rest = new int[movesEach][column.length];
        for (int state = 0; state < states; state++) {
            for (int entry = rowStart[state]; entry < rowStart[state + 1]; entry++) {
                row[entry] = state;
                for (int move = 0; move < movesEach; move++) {
                    int next = destination[state * movesEach + move];
                    rest[move][entry] = column.length;
                    if (next != HouseholdStates.NOWHERE && reached[next].get(column[entry])) {
                        rest[move][entry] =
                                Arrays.binarySearch(column, rowStart[next], rowStart[next + 1], column[entry]);
                        depth[entry] = depth[rest[move][entry]] + 1;
                    }
                }
            }
        }
    }

    int diagonal(int state) {
        return rowStart[state + 1] - 1;
    }
}
