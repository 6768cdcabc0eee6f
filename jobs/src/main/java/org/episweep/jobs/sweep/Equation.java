package org.episweep.jobs.sweep;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Operator;

/** The {@code solve} key: the name to find, the two sides that are to be equal, and where to look. */
record Equation(String unknown, Formula left, Formula right, Source.Sought interval, Location location)
        implements Serializable {

    static Equation read(Node node, SolverDescriptor solver) {
        Node.Mapping solve = node.asMapping("solve").allowing(List.of("for", "until", "between"));
        String unknown = solve.require("for", "solve").asText("for");
        Node until = solve.require("until", "solve");
        if (!(SingleValues.formula(until, "until") instanceof Formula.Apply equality)
                || equality.operator() != Operator.EQUAL) {
            throw until.mismatch("until", "an equation, such as r0 = 1");
        }
        Optional<Parameter> parameter = solver.parameter(unknown);
        if (parameter.isPresent() && parameter.get().type() != ValueType.NUMBER) {
            throw solve.error("solve cannot search for " + unknown + ", which is "
                    + parameter.get().rule() + " and so cannot vary smoothly; make it an axis instead");
        }
        Node between = solve.require("between", "solve");
        if (!(between instanceof Node.Sequence ends) || ends.items().size() != 2) {
            throw between.mismatch("between", "the two ends of the search, such as [0.01, 1]");
        }
        SourceReader reader = new SourceReader(unknown, parameter.orElse(null));
        Value.Items interval = new Value.Items(reader.read(ends).formulas());
        if (interval.isConstant()) {
            problem((double[]) interval.constant()).ifPresent(problem -> {
                throw between.error(problem);
            });
        }
        return new Equation(
                unknown,
                equality.parts().get(0),
                equality.parts().get(1),
                new Source.Sought(interval.formulas()),
                solve.location());
    }

    /** What is wrong with these two ends, if anything. */
    static Optional<String> problem(double... ends) {
        return Double.isFinite(ends[1] - ends[0]) && ends[0] < ends[1]
                ? Optional.empty()
                : Optional.of("between is [" + Words.number(ends[0]) + ", " + Words.number(ends[1])
                        + "]; both must be finite, the lower first");
    }

    Set<String> reads() {
        return new Formula.Apply(Operator.EQUAL, left, right).names();
    }

    String describe() {
        return left + " = " + right;
    }
}
