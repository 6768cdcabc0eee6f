package org.episweep.jobs.sweep;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.episweep.schemas.Node;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Operator;

/** The {@code solve} key: the name to find, and the two sides that are to be equal. */
record Equation(Unknown unknown, Formula left, Formula right) implements Serializable {
    static Equation read(Node node, SolverDescriptor solver, Notation notation) {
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

    Set<String> reads() {
        return new Formula.Apply(Operator.EQUAL, left, right).names();
    }

    String describe() {
        return left + " = " + right;
    }
}
