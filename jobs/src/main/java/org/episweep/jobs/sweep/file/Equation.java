package org.episweep.jobs.sweep.file;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.episweep.schemas.Node;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Operator;

/** The {@code solve} key of a sweep: the unknown, and the two sides of the equation that it must make equal. */
public record Equation(Unknown unknown, Formula left, Formula right) implements Serializable {
    static Equation read(Node node, SolverDescriptor solver, ReadingContext notation) {
        Node.Mapping solve = node.asMapping("solve").allowing(List.of("for", "until", "between"));
        String name = solve.require("for", "solve").asText("for");
        Node until = solve.require("until", "solve");
        if (!(notation.formula(until, "until") instanceof Formula.Apply equality)
                || equality.operator() != Operator.EQUAL) {
            throw until.mismatch("until", "an equation, such as r0 = 1");
        }
        return new Equation(
                Unknown.read(
                        name, solve.require("between", "solve"), false, solve.location(), "solve", solver, notation),
                equality.parts().get(0),
                equality.parts().get(1));
    }

    /** The names that either side reads, which may be outputs or variables. */
    public Set<String> reads() {
        return new Formula.Apply(Operator.EQUAL, left, right).names();
    }
}
