package org.episweep.solvers.compartment.file;

import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;

/**
 * A named part of the state vector: a compartment, a switch, a count or a summary's result.
 *
 * @param axes its stages, if it has several, and then its groups
 * @param first the index in the state vector at which it begins
 */
public record StateBlock(String name, Axes axes, int first) {
    /**
     * The rank of an axis of stages. It sorts before every group, so that a compartment begins with all of its first
     * stage.
     */
    static final int STAGE_RANK = -1;

    public Axes groups() {
        return axes.only(axis -> axis.rank() != STAGE_RANK);
    }

    public Axes stages() {
        return axes.only(axis -> axis.rank() == STAGE_RANK);
    }

    /** The index in the state vector just after this part. */
    public int end() {
        return first + axes.size();
    }

    public boolean holds(int index) {
        return index >= first && index < end();
    }

    public Term term(Terms terms) {
        return terms.state(first, axes);
    }

    /** The term that the name stands for in formulas, which is the sum over any stages. */
    public Term total(Terms terms) {
        return terms.sum(term(terms), stages());
    }
}
