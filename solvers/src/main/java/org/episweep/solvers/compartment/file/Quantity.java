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
 * @param matrix the parts that add up to it if it is a matrix, which has no term of its own, and otherwise none
 */
record Quantity(Term term, Axes groups, boolean each, boolean people, List<Part> matrix) {
    /**
     * A matrix that does not read the state, with factors that may. Keeping them apart keeps the matrix sparse.
     *
     * @param factor scales the rows, and is a single number or varies by the group, as {@code columnFactor} does for the columns
     */
    record Part(Term factor, Term matrix, Term columnFactor) {
        boolean varies() {
            return !factor.isConstant(0) && (factor.varies() || matrix.varies() || columnFactor.varies());
        }

        Term multipliedOut(Terms terms, Axis group) {
            Term byColumn = terms.swap(columnFactor, group, group.as(Axis.Role.COLUMN));
            return terms.mapEntries(
                    matrix, (entries, at) -> terms.times(terms.times(at.apply(factor), entries), at.apply(byColumn)));
        }
    }

    static Quantity of(Term term, Axes groups) {
        return new Quantity(term, groups, false, false, List.of());
    }

    static Quantity people(Term term, Axes groups) {
        return new Quantity(term, groups, false, true, List.of());
    }

    /** The sum of some matrices. Whatever does not vary is multiplied out and added up now, so that a run need not do it. */
    static Quantity matrix(Terms terms, Axis group, List<Part> parts) {
        Term one = terms.constant(1);
        if (parts.stream().anyMatch(part -> part.matrix().isSparseMatrix())) {
            // Adding a sparse matrix to another would lay it out whole.
            List<Part> scaled = parts.stream()
                    .map(part -> part.varies() ? part : new Part(one, part.multipliedOut(terms, group), one))
                    .toList();
            return new Quantity(terms.constant(Double.NaN), Axes.of(group), false, false, scaled);
        }
        return new Quantity(
                terms.constant(Double.NaN),
                Axes.of(group),
                false,
                false,
                parts.stream().anyMatch(Part::varies)
                        ? parts
                        : List.of(new Part(one, total(terms, group, parts), one)));
    }

    /** The term for the whole of a matrix that is given in parts. */
    static Term total(Terms terms, Axis group, List<Part> parts) {
        return parts.stream()
                .map(part -> part.multipliedOut(terms, group))
                .reduce(terms::plus)
                .orElseThrow();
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
