package org.episweep.solvers.numerics.linear;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Which nodes of a directed graph lead to which. */
public final class Reach {
    private final BitSet[] onward;
    private final BitSet[] backward;

    public Reach(int size) {
        onward = new BitSet[size];
        backward = new BitSet[size];
        for (int node = 0; node < size; node++) {
            onward[node] = new BitSet(size);
            backward[node] = new BitSet(size);
        }
    }

    public void link(int from, int to) {
        onward[from].set(to);
        backward[to].set(from);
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
        for (int node = 0; node < onward.length; node = placed.nextClearBit(node)) {
            BitSet members = from(only(node));
            members.and(to(only(node)));
            placed.or(members);
            components.add(members.stream().toArray());
        }
        return components;
    }

    private static BitSet closure(BitSet nodes, BitSet[] links) {
        BitSet found = (BitSet) nodes.clone();
        BitSet done = new BitSet();
        for (boolean grew = true; grew; ) {
            grew = false;
            for (int node = found.nextSetBit(0); node >= 0; node = found.nextSetBit(node + 1)) {
                if (!done.get(node)) {
                    done.set(node);
                    found.or(links[node]);
                    grew = true;
                }
            }
        }
        return found;
    }
}
