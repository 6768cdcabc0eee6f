package org.episweep.solvers.household;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Which states a household can reach from which: the entries of the night's matrix, in compressed rows that end on the
 * diagonal.
 *
 * <p>Each move takes one person one step along, so all paths between two states are equally long. That length is the
 * entry's depth. Its links are the first moves of those paths, each with the entry for the rest of the way.
 */
final class NightPattern {
    final int[] rowStart;
    final int[] column;
    final int[] depth;
    final int[] linkStart;
    final int[] linkMove;
    final int[] linkEntry;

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
        linkStart = new int[column.length + 1];
        IntStream.Builder moves = IntStream.builder();
        IntStream.Builder entries = IntStream.builder();
        for (int state = 0; state < states; state++) {
            for (int entry = rowStart[state]; entry < rowStart[state + 1]; entry++) {
                linkStart[entry + 1] = linkStart[entry];
                for (int move = state * movesEach; move < (state + 1) * movesEach; move++) {
                    int next = destination[move];
                    if (next != HouseholdStates.NOWHERE && reached[next].get(column[entry])) {
                        int rest = Arrays.binarySearch(column, rowStart[next], rowStart[next + 1], column[entry]);
                        depth[entry] = depth[rest] + 1;
                        linkStart[entry + 1]++;
                        moves.add(move);
                        entries.add(rest);
                    }
                }
            }
        }
        linkMove = moves.build().toArray();
        linkEntry = entries.build().toArray();
    }

    int diagonal(int state) {
        return rowStart[state + 1] - 1;
    }
}
