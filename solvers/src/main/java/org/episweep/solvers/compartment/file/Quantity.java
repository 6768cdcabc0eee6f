package org.episweep.solvers.compartment.file;

import java.util.List;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;

/**
 * What a formula means: a term, and what the rules for lining groups up need to know of it.
 *
 * @param groups what it varies by as it is written, which folding may have taken from the term
 * @param each whether it was written with {@code each}, and so fits any groups
 * @param people whether it is a compartment or a count, or a plain sum of those
 * @param matrix if it is a matrix, the parts that add up to it
 */
record Quantity(Term term, Axes groups, boolean each, boolean people, List<Part> matrix) {
    /** A matrix that does not read the state, times a single number that may. Kept apart, the matrix stays sparse. */
    record Part(Term factor, Term matrix) {}

    static Quantity of(Term term, Axes groups) {
        return new Quantity(term, groups, false, false, List.of());
    }

    static Quantity people(Term term, Axes groups) {
        return new Quantity(term, groups, false, true, List.of());
    }

    static Quantity matrix(Terms terms, Axis group, List<Part> parts) {
        Term whole = parts.stream()
                .map(part -> terms.times(part.factor(), part.matrix()))
                .reduce(terms::plus)
                .orElseThrow();
        return new Quantity(
                whole,
                Axes.of(group),
                false,
                false,
                whole.varies() ? parts : List.of(new Part(terms.constant(1), whole)));
    }

    boolean isMatrix() {
        return !matrix.isEmpty();
    }

    boolean isSingle() {
        return groups.isEmpty();
    }

    /** The groups by which it must vary and does not. */
    Axes lacks(Axes needed) {
        return each || term.isConstant(0) ? Axes.NONE : needed.without(groups);
    }

    String inWords() {
        return isMatrix() ? "a matrix" : isSingle() ? "a single value" : "by " + String.join(" and ", groups.names());
    }
}
