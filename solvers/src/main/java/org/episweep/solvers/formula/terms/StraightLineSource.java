package org.episweep.solvers.formula.terms;

import java.util.function.IntFunction;
import org.episweep.solvers.backend.GeneratedCode;
import org.episweep.solvers.numerics.ode.StepSource;

/**
 * Generates a small {@link Program} as straight-line code, with a local variable for each element of each varying term,
 * for another generator to embed in its own loop. The code gives the same bits as the program's own kernel.
 */
public final class StraightLineSource implements StepSource.Equations {
    /** Stands for the length of a program that this class cannot generate. */
    private static final int TOO_LONG = 1_000_000;

    private final Program program;
    private final Elements elements;

    public StraightLineSource(Program program) {
        this.program = program;
        elements = program.elements();
    }

    /** Whether every value is a single number, and none comes from a table. */
    public boolean isScalar() {
        return program.outputSlots().length == program.outputs().size()
                && program.varying().stream()
                        .allMatch(term -> term.axes().isEmpty()
                                && (term.isElementwise() || term.parts().isEmpty()));
    }

    @Override
    public int length() {
        long length = program.outputSlots().length;
        for (Term term : program.varying()) {
            length += (long) term.axes().size() * lengthOfOneElement(term);
        }
        return (int) Math.min(TOO_LONG, length);
    }

    @Override
    public String statements(IntFunction<String> state) {
        StringBuilder code = new StringBuilder();
        for (int slot = program.firstVarying(); slot < program.size(); slot++) {
            code.append("double " + name(slot) + " = " + value(slot, state) + ";\n");
        }
        int[] outputs = program.outputSlots();
        return code + GeneratedCode.repeat(0, outputs.length, i -> "double r" + i + " = " + name(outputs[i]) + ";\n");
    }

    private static int lengthOfOneElement(Term term) {
        return switch (term.kind()) {
            case SUM -> term.along().size();
            case MIX -> term.pattern() != null ? TOO_LONG : 2 * term.along().size();
            case LOOK_UP -> term.part(1).varies() || term.part(2).varies() ? TOO_LONG : 2;
            case RADIUS -> TOO_LONG;
            default -> 1;
        };
    }

    private String name(int slot) {
        return slot < program.firstVarying() ? "c[" + slot + "]" : "v" + slot;
    }

    /** The Java expression that computes a varying slot, as {@link Elements#value} does. */
    private String value(int slot, IntFunction<String> state) {
        Term term = elements.term(slot);
        int count = term.along().size();
        return switch (term.kind()) {
            case STATE -> state.apply(elements.cell(slot));
            case TIME -> "t";
            case SHIFT, GATHER -> elements.sourceSlot(slot) < 0 ? "0.0" : name(elements.sourceSlot(slot));
            case SUM -> "0.0" + GeneratedCode.repeat(0, count, k -> " + " + name(elements.item(slot, k)));
            case MIX -> {
                int row = program.slot(term.part(0)) + elements.row(slot) * count;
                yield "0.0"
                        + GeneratedCode.repeat(
                                0, count, k -> " + " + name(row + k) + " * " + name(elements.item(slot, k)));
            }
            case LOOK_UP ->
                "%s.entry(c, %s, %s, %s, %s, %s, %s)"
                        .formatted(
                                Loops.class.getName(),
                                name(elements.operand(slot, 0)),
                                elements.operand(slot, 1),
                                count,
                                term.index(),
                                elements.operand(slot, 2),
                                term.axes().size());
            default -> JavaSource.elementwise(term, part -> name(elements.operand(slot, part)));
        };
    }
}
