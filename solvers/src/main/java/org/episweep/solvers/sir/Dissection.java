package org.episweep.solvers.sir;

import java.util.ArrayList;
import java.util.List;

/**
 * An order in which to eliminate the {@link InfectedStates}: each half of a region, and then the line between them.
 * This nested dissection takes N³ operations and N² log N memory, where going row by row takes N⁴ and N³.
 *
 * @param states those eliminated here, then the ones around the region, which are left
 * @param own how many are eliminated here
 * @param parts the regions to eliminate first
 */
record Dissection(List<Integer> states, int own, List<Dissection> parts) {
    private static final int SMALLEST_CUT = 4;

    /** The equilibrium comes last, so that no other state is a trap, with a rate of escape too small for a double. */
    static Dissection of(InfectedStates chain) {
        int last = chain.equilibrium();
        Box all = new Box(0, chain.population - 1, 1, chain.population);
        return new Dissection(List.of(last), 1, List.of(cut(chain, all, last)));
    }

    private static Dissection cut(InfectedStates chain, Box region, int last) {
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
        return new Dissection(
                states, own, halves.stream().map(half -> cut(chain, half, last)).toList());
    }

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

        Box within(int population) {
            return new Box(lowS, Math.min(highS, population - lowI), lowI, Math.min(highI, population - lowS));
        }

        /** The ring around the box, less the two corners that no event joins to it. */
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
