package org.episweep.solvers.sir;

import java.util.ArrayList;
import java.util.List;

/**
 * A nested dissection order (George, 1973) in which to eliminate the {@link InfectedStates}: first each half of a
 * region, and then the line that separates them. It takes N³ operations and N² log N memory, where going row by row
 * takes N⁴ and N³.
 *
 * @param states the states that are eliminated at this node, followed by the region's boundary, which remains
 * @param eliminatedCount how many of the states are eliminated at this node
 * @param parts the regions to eliminate before this node
 */
record NestedDissection(List<Integer> states, int eliminatedCount, List<NestedDissection> parts) {
    /** A region that is narrower and shorter than this is eliminated whole. */
    private static final int SMALLEST_CUT = 4;

    /**
     * Orders all states of the chain. The equilibrium comes last, so that every other state can escape to it, and none
     * has a pivot too small for a double.
     */
    static NestedDissection of(InfectedStates chain) {
        int last = chain.equilibrium();
        Box all = new Box(0, chain.population - 1, 1, chain.population);
        return new NestedDissection(List.of(last), 1, List.of(cut(chain, all, last)));
    }

    /**
     * Cuts a region across its longer side, and orders each half likewise. The state {@code last} is never eliminated.
     */
    private static NestedDissection cut(InfectedStates chain, Box region, int last) {
        Box box = region.within(chain.population);
        List<Box> halves = List.of();
        Box line = box;
        if (box.width() >= Math.max(SMALLEST_CUT, box.height())) {
            int s = (box.lowS() + box.highS()) / 2;
            line = box.withS(s, s);
            halves = List.of(box.withS(box.lowS(), s - 1), box.withS(s + 1, box.highS()));
        } else if (box.height() >= SMALLEST_CUT) {
            int i = (box.lowI() + box.highI()) / 2;
            line = box.withI(i, i);
            halves = List.of(box.withI(box.lowI(), i - 1), box.withI(i + 1, box.highI()));
        }
        List<Integer> states = new ArrayList<>();
        line.addTo(states, chain, last);
        int own = states.size();
        box.sides().forEach(side -> side.addTo(states, chain, last));
        states.add(last);
        return new NestedDissection(
                states, own, halves.stream().map(half -> cut(chain, half, last)).toList());
    }

    /** A rectangle of states, with both ends of each range included. */
    private record Box(int lowS, int highS, int lowI, int highI) {
        int width() {
            return highS - lowS + 1;
        }

        int height() {
            return highI - lowI + 1;
        }

        Box withS(int low, int high) {
            return new Box(low, high, lowI, highI);
        }

        Box withI(int low, int high) {
            return new Box(lowS, highS, low, high);
        }

        /** Returns this box without the rows and columns in which S + I always exceeds the population. */
        Box within(int population) {
            return new Box(lowS, Math.min(highS, population - lowI), lowI, Math.min(highI, population - lowS));
        }

        /** Returns the four sides of the ring around this box, without the two corners that no event joins to it. */
        List<Box> sides() {
            return List.of(
                    new Box(lowS - 1, lowS - 1, lowI, highI + 1),
                    new Box(lowS, highS, highI + 1, highI + 1),
                    new Box(highS + 1, highS + 1, lowI - 1, highI),
                    new Box(lowS, highS, lowI - 1, lowI - 1));
        }

        void addTo(List<Integer> states, InfectedStates chain, int except) {
            for (int i = lowI; i <= highI; i++) {
                for (int s = lowS; s <= highS; s++) {
                    if (chain.exists(s, i) && chain.number(s, i) != except) {
                        states.add(chain.number(s, i));
                    }
                }
            }
        }
    }
}
