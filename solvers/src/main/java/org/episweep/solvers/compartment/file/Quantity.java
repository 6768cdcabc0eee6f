package org.episweep.solvers.compartment.file;

import java.util.List;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;

/**
 * The meaning of a formula: its term, and what the rules for matching groups need to know about it.
 *
 * @param groups the groups that it varies by as written, which constant folding may have removed from the term
 * @param each whether it was written with {@code each}, and so fits any groups
 * @param people whether it is a compartment, a count, or a plain sum of those
 * @param matrix the parts that add up to it if it is a matrix, and otherwise none
 */
record Quantity(Term term, Axes groups, boolean each, boolean people, List<Part> matrix) {
    /**
     * A matrix that does not read the state, with factors that may. Keeping them apart keeps the matrix sparse.
     *
     * @param factor scales the rows, and is a single number or varies by the group, as {@code columnFactor} does for the columns
     */
    record Part(Term factor, Term matrix, Term columnFactor) {}

    static Quantity of(Term term, Axes groups) {
        return new Quantity(term, groups, false, false, List.of());
    }

    static Quantity people(Term term, Axes groups) {
        return new Quantity(term, groups, false, true, List.of());
    }

    static Quantity matrix(Terms terms, Axis group, List<Part> parts) {
        Term whole = parts.stream()
                .map(part -> terms.times(
                        terms.times(part.factor(), part.matrix()),
                        terms.swap(part.columnFactor(), group, group.as(Axis.Role.COLUMN))))
                .reduce(terms::plus)
                .orElseThrow();
        return new Quantity(
                whole,
                Axes.of(group),
                false,
                false,
                whole.varies() ? parts : List.of(new Part(terms.constant(1), whole, terms.constant(1))));
    }

    boolean isMatrix() {
        return !matrix.isEmpty();
    }

    boolean isSingle() {
        return groups.isEmpty();
    }

    /** The groups among those needed that this quantity does not vary by. Zero and {@code each(...)} fit any groups. */
    Axes missingGroups(Axes needed) {
        return each || term.isConstant(0) ? Axes.NONE : needed.without(groups);
    }

    /** Describes the quantity's shape for a message, as in "by age and town". */
    String inWords() {
        return isMatrix() ? "a matrix" : isSingle() ? "a single value" : "by " + String.join(" and ", groups.names());
    }
}
