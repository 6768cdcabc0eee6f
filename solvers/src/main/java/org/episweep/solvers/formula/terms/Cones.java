package org.episweep.solvers.formula.terms;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Which of a program's varying slots reach which, at one point. A change then costs only what it touches. */
public final class Cones {
    private final Program program;
    private final Program.Evaluator evaluator;
    private final int first;
    private final int[] starts;
    private final int[] readers;
    private final int[] seen;
    private final int[] found;
    private int count;
    private int search;

    public Cones(Program program, Program.Evaluator evaluator) {
        this.program = program;
        this.evaluator = evaluator;
        first = program.firstVarying();
        seen = new int[program.size() - first];
        found = new int[seen.length];
        starts = new int[seen.length + 1];
        for (int slot = first; slot < program.size(); slot++) {
            forEachOperand(slot, operand -> starts[operand - first]++);
        }
        for (int k = 1; k < starts.length; k++) {
            starts[k] += starts[k - 1];
        }
        readers = new int[starts[seen.length]];
        for (int slot = first; slot < program.size(); slot++) {
            int reader = slot;
            forEachOperand(slot, operand -> readers[--starts[operand - first]] = reader);
        }
    }

    /** A slot and all that depend on it, in the order to compute them. */
    public int[] downstream(int slot) {
        return closure(slot, (from, visitor) -> {
            for (int k = starts[from - first]; k < starts[from - first + 1]; k++) {
                visitor.accept(readers[k]);
            }
        });
    }

    /** A slot and all that it depends on, in the same order. */
    public int[] upstream(int slot) {
        return slot < first ? new int[0] : closure(slot, this::forEachOperand);
    }

    private interface Neighbours {
        void of(int slot, IntConsumer visitor);
    }

    private int[] closure(int start, Neighbours neighbours) {
        search++;
        count = 0;
        IntConsumer visitor = this::find;
        find(start);
        for (int next = 0; next < count; next++) {
            neighbours.of(found[next], visitor);
        }
        int[] cone = Arrays.copyOf(found, count);
        Arrays.sort(cone);
        return cone;
    }

    private void find(int slot) {
        if (seen[slot - first] != search) {
            seen[slot - first] = search;
            found[count++] = slot;
        }
    }

    private void forEachOperand(int slot, IntConsumer visitor) {
        Elements elements = program.elements();
        Term term = elements.term(slot);
        IntConsumer ifVarying = operand -> {
            if (operand >= first) {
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
                    ifVarying.accept(matrix.slot(row, matrix.column(entry)));
                }
            }
            case RADIUS ->
                IntStream.range(0, term.part(0).axes().size())
                        .forEach(entry -> ifVarying.accept(elements.copied(slot) + entry));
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
