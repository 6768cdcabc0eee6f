package org.episweep.solvers.compartment.file;

import static org.episweep.solvers.formula.Operator.EQUAL;
import static org.episweep.solvers.formula.Operator.LESS;
import static org.episweep.solvers.formula.Operator.MAX;
import static org.episweep.solvers.formula.Operator.MIN;
import static org.episweep.solvers.formula.Operator.SUBTRACT;

import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.formula.terms.Selection;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;

/**
 * Builds the functions that combine the elements of an array out of simpler terms. They therefore need no rules of their own for
 * derivatives, bounds and kinks.
 */
final class GroupFunctions {
    /** Stands for unlimited room, since infinity times a share of 0 would be undefined. */
    private static final double MAX_ROOM = 1e100;

    private GroupFunctions() {}

    /** The smallest or the largest element along an axis, found by comparing the array's two halves until one element is left. */
    static Term extreme(Terms terms, Operator minOrMax, Term x, Axis axis) {
        Term best = x;
        Axis left = axis;
        while (best.axes().has(left)) {
            // If the length is odd, both halves hold the middle element.
            Axis half = new Axis(axis.name(), (left.size() + 1) / 2, axis.rank());
            Axes into = half.size() == 1 ? Axes.NONE : Axes.of(half);
            int offset = left.size() - half.size();
            Term first = terms.gather(best, Selection.of(Axes.of(left), into, i -> i));
            Term second = terms.gather(best, Selection.of(Axes.of(left), into, i -> i + offset));
            best = terms.apply(minOrMax, first, second);
            left = half;
        }
        return best;
    }

    /** The running total along an axis, by the scan of Hillis and Steele (1986), which takes log2(n) passes. */
    static Term cumulativeSum(Terms terms, Term x, Axis axis) {
        Axes along = Axes.of(axis);
        Term total = x;
        for (int distance = 1; distance < axis.size(); distance *= 2) {
            int back = distance;
            total = terms.plus(total, terms.gather(total, Selection.of(along, along, i -> Math.max(-1, i - back))));
        }
        return total;
    }

    /** Limits the room for {@link #allocate} to what it can work with: a negative room is none, and an infinite one is vast. */
    static Term finiteRoom(Terms terms, Term room) {
        return terms.apply(MIN, terms.apply(MAX, room, terms.constant(0)), terms.constant(MAX_ROOM));
    }

    /**
     * Shares out a total among some cells. Each cell gets its room times the share of its rank's room that can still be filled, once
     * all the lower ranks are full.
     */
    static Term allocate(Terms terms, Term total, Term room, Term rank, Axes cells) {
        Axes ranked = rank.axes();
        Term roomByRank = terms.sum(room, cells.without(ranked));
        Term before = ranked.isEmpty() ? terms.constant(0) : sumOverRanks(terms, LESS, rank, roomByRank);
        Term equal = ranked.isEmpty() ? roomByRank : sumOverRanks(terms, EQUAL, rank, roomByRank);
        // At a tie, max takes the derivative of its first part, which must be 0 when nothing is left.
        Term left = terms.apply(MAX, terms.constant(0), terms.apply(SUBTRACT, total, before));
        return terms.times(room, terms.apply(MIN, terms.constant(1), terms.share(left, equal)));
    }

    /** For each element, the sum of x over the elements whose rank compares in the given way with its own. */
    private static Term sumOverRanks(Terms terms, Operator comparison, Term rank, Term x) {
        Axes ranked = rank.axes();
        Axis row = new Axis(String.join(" and ", ranked.names()), ranked.size(), Integer.MAX_VALUE);
        Selection asRows = Selection.of(ranked, Axes.of(row), i -> i);
        Selection asColumns = Selection.of(ranked, Axes.of(row.as(Axis.Role.COLUMN)), i -> i);
        Term matrix = terms.apply(comparison, terms.gather(rank, asColumns), terms.gather(rank, asRows));
        return terms.gather(
                terms.mix(matrix, terms.gather(x, asRows), row), Selection.of(Axes.of(row), ranked, i -> i));
    }
}
