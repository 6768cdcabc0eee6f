package org.episweep.solvers.formula.terms;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * The dependency graph of a program's varying slots at one point. When one state variable changes, a simulation uses
 * the graph to recompute only the slots that are affected.
 */
public final class Cones {
    private final Program program;
    private final Program.Evaluator evaluator;
    private final int firstVarying;
    /**
     * The slots that read varying slot k are in {@link #readers}, from {@code starts[k]} up to {@code starts[k + 1]}.
     */
    private final int[] starts;

    private final int[] readers;
    /**
     * For each varying slot, the number of the latest search that reached it. This saves clearing the array between
     * searches.
     */
    private final int[] seen;

    private final int[] queue;
    private int queueLength;
    private int searchNumber;

    public Cones(Program program, Program.Evaluator evaluator) {
        this.program = program;
        this.evaluator = evaluator;
        firstVarying = program.firstVarying();
        seen = new int[program.size() - firstVarying];
        queue = new int[seen.length];
        starts = new int[seen.length + 1];
        for (int slot = firstVarying; slot < program.size(); slot++) {
            forEachOperand(slot, operand -> starts[operand - firstVarying]++);
        }
        for (int k = 1; k < starts.length; k++) {
            starts[k] += starts[k - 1];
        }
        readers = new int[starts[seen.length]];
        for (int slot = firstVarying; slot < program.size(); slot++) {
            int reader = slot;
            forEachOperand(slot, operand -> readers[--starts[operand - firstVarying]] = reader);
        }
    }

    /** A varying slot and every slot that depends on it, in the order in which to compute them. */
    public int[] downstream(int slot) {
        return closure(slot, (from, visitor) -> {
            for (int k = starts[from - firstVarying]; k < starts[from - firstVarying + 1]; k++) {
                visitor.accept(readers[k]);
            }
        });
    }

    /**
     * A slot and every varying slot that it depends on, in the order in which to compute them. Empty if the slot does
     * not vary.
     */
    public int[] upstream(int slot) {
        return slot < firstVarying ? new int[0] : closure(slot, this::forEachOperand);
    }

    private interface Neighbours {
        void of(int slot, IntConsumer visitor);
    }

    /** Every slot that a breadth-first search reaches from the start, in ascending order. */
    private int[] closure(int start, Neighbours neighbours) {
        searchNumber++;
        queueLength = 0;
        IntConsumer visitor = this::enqueue;
        enqueue(start);
        for (int next = 0; next < queueLength; next++) {
            neighbours.of(queue[next], visitor);
        }
        int[] cone = Arrays.copyOf(queue, queueLength);
        Arrays.sort(cone);
        return cone;
    }

    /** Adds a slot to the current search's queue, unless the search has already reached it. */
    private void enqueue(int slot) {
        if (seen[slot - firstVarying] != searchNumber) {
            seen[slot - firstVarying] = searchNumber;
            queue[queueLength++] = slot;
        }
    }

    /**
     * Calls the visitor on each varying slot that a slot reads. Entries of a fixed matrix that are zero create no
     * dependency.
     */
    private void forEachOperand(int slot, IntConsumer visitor) {
        Elements elements = program.elements();
        Term term = elements.term(slot);
        IntConsumer ifVarying = operand -> {
            if (operand >= firstVarying) {
                visitor.accept(operand);
            }
        };
        switch (term.kind()) {
            case SUM ->
                IntStream.range(0, term.along().size()).forEach(place -> ifVarying.accept(elements.item(slot, place)));
            case MIX -> {
                Mixing matrix = evaluator.matrix(slot);
                int row = elements.row(slot);
                for (int entry = matrix.start(row); entry < matrix.start(row + 1); entry++) {
                    ifVarying.accept(elements.item(slot, matrix.column(entry)));
                    ifVarying.accept(matrix.slot(entry));
                }
            }
            case RADIUS ->
                IntStream.range(0, term.part(0).axes().size())
                        .forEach(entry -> ifVarying.accept(elements.sourceSlot(slot) + entry));
            default ->
                IntStream.range(
                                0,
                                term.isElementwise()
                                        ? term.parts().size()
                                        : Math.min(1, term.parts().size()))
                        .forEach(part -> ifVarying.accept(elements.operand(slot, part)));
        }
    }
}
