package org.episweep.solvers.numerics.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Which nodes of a directed graph lead to which. */
public final class Reach {
    private final int size;
    private final int words;

    /** For each node, so many words with a bit for each neighbour. */
    private final long[] onward;

    private final long[] backward;

    public Reach(int size) {
        this.size = size;
        words = Math.floorDiv(size + Long.SIZE - 1, Long.SIZE);
        onward = new long[Math.multiplyExact(size, words)];
        backward = new long[onward.length];
    }

    public void link(int from, int to) {
        onward[from * words + (to >> 6)] |= 1L << to;
        backward[to * words + (from >> 6)] |= 1L << from;
    }

    /** These nodes, and all that they lead to. */
    public BitSet from(BitSet nodes) {
        return closure(nodes, onward);
    }

    /** These nodes, and all that lead to them. */
    public BitSet to(BitSet nodes) {
        return closure(nodes, backward);
    }

    public static BitSet only(int node) {
        BitSet set = new BitSet();
        set.set(node);
        return set;
    }

    /** The sets of nodes that all lead to each other, each ascending. */
    public List<int[]> components() {
        List<int[]> components = new ArrayList<>();
        BitSet placed = new BitSet();
        for (int node = 0; node < size; node = placed.nextClearBit(node)) {
            BitSet members = from(only(node));
            members.and(to(only(node)));
            placed.or(members);
            components.add(members.stream().toArray());
        }
        return components;
    }

    private BitSet closure(BitSet nodes, long[] links) {
        long[] found = Arrays.copyOf(nodes.toLongArray(), words);
        long[] done = new long[words];
        for (int word = 0; word < words; ) {
            long waiting = found[word] & ~done[word];
            if (waiting == 0) {
                word++;
                continue;
            }
            done[word] |= Long.lowestOneBit(waiting);
            int row = (word * Long.SIZE + Long.numberOfTrailingZeros(waiting)) * words;
            for (int k = 0; k < words; k++) {
                found[k] |= links[row + k];
            }
            word = 0;
        }
        return BitSet.valueOf(found);
    }
}
