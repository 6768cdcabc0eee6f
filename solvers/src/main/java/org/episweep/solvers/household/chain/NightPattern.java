package org.episweep.solvers.household.chain;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The sparsity pattern of the night's matrix, which says which states a household can reach from which. It is stored as
 * compressed sparse rows, and each row ends on the diagonal.
 *
 * <p>Each move takes one person one step along, so all paths between two states have the same number of moves. That
 * number is the entry's <em>depth</em>.
 */
public final class NightPattern {
    public final int[] rowStart;
    final int[] column;
    final int[] depth;
    final int[] row;

    /**
     * By first move and entry, the entry that leads from that move's destination to the same column. If there is none,
     * this is the number of entries.
     */
    final int[][] entryAfterMove;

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
        entryAfterMove = new int[movesEach][column.length];
        for (int state = 0; state < states; state++) {
            for (int entry = rowStart[state]; entry < rowStart[state + 1]; entry++) {
                row[entry] = state;
                for (int move = 0; move < movesEach; move++) {
                    int next = destination[state * movesEach + move];
                    entryAfterMove[move][entry] = column.length;
                    if (next != HouseholdStates.NOWHERE && reached[next].get(column[entry])) {
                        entryAfterMove[move][entry] =
                                Arrays.binarySearch(column, rowStart[next], rowStart[next + 1], column[entry]);
                        depth[entry] = depth[entryAfterMove[move][entry]] + 1;
                    }
                }
            }
        }
    }

    /** Returns the index of a state's diagonal entry. */
    int diagonal(int state) {
        return rowStart[state + 1] - 1;
    }
}
