package org.episweep.solvers.numerics.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** A directed graph that answers which nodes can be reached from which. Its adjacency matrix is stored as bits. */
public final class Reach {
    private final int size;
    private final int wordsPerNode;

    /** For each node, {@link #wordsPerNode} longs that have a bit set for each node that it links to. */
    private final long[] successors;

    /** For each node, {@link #wordsPerNode} longs that have a bit set for each node that links to it. */
    private final long[] predecessors;

    public Reach(int size) {
        this.size = size;
        wordsPerNode = Math.floorDiv(size + Long.SIZE - 1, Long.SIZE);
        successors = new long[Math.multiplyExact(size, wordsPerNode)];
        predecessors = new long[successors.length];
    }

    /** Adds a directed edge. */
    public void link(int from, int to) {
        successors[from * wordsPerNode + (to >> 6)] |= 1L << to;
        predecessors[to * wordsPerNode + (from >> 6)] |= 1L << from;
    }

    /** The given nodes and every node that can be reached from them. */
    public BitSet from(BitSet nodes) {
        return closure(nodes, successors);
    }

    /** The given nodes and every node from which one of them can be reached. */
    public BitSet to(BitSet nodes) {
        return closure(nodes, predecessors);
    }

    /** The set that contains just one node. */
    public static BitSet only(int node) {
        BitSet set = new BitSet();
        set.set(node);
        return set;
    }

    /** The strongly connected components, each as its nodes in ascending order. */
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

    /** The given nodes and every node reached from them by following the given adjacency bits. */
    private BitSet closure(BitSet nodes, long[] links) {
        long[] found = Arrays.copyOf(nodes.toLongArray(), wordsPerNode);
        long[] done = new long[wordsPerNode];
        for (int word = 0; word < wordsPerNode; ) {
            long waiting = found[word] & ~done[word];
            if (waiting == 0) {
                word++;
                continue;
            }
            done[word] |= Long.lowestOneBit(waiting);
            int row = (word * Long.SIZE + Long.numberOfTrailingZeros(waiting)) * wordsPerNode;
            for (int k = 0; k < wordsPerNode; k++) {
                found[k] |= links[row + k];
            }
            word = 0;
        }
        return BitSet.valueOf(found);
    }
}
