package org.episweep.solvers.compartment.file;

import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;

/**
 * A named part of the state: a compartment, a switch, a count or a summary's result.
 *
 * @param axes its groups, after its stages if it has several
 * @param first where it begins in the state
 */
public record Stock(String name, Axes axes, int first) {
    /** Stages come before every group, so that a compartment starts with all of its first stage. */
    static final int STAGE_RANK = -1;

    public Axes groups() {
        return axes.only(axis -> axis.rank() != STAGE_RANK);
    }

    public Axes stages() {
        return axes.only(axis -> axis.rank() == STAGE_RANK);
    }

    public int end() {
        return first + axes.size();
    }

    public boolean holds(int index) {
        return index >= first && index < end();
    }

    public Term term(Terms terms) {
        return terms.state(first, axes);
    }

    /** What formulas see of it. */
    public Term total(Terms terms) {
        return terms.sum(term(terms), stages());
    }
}
