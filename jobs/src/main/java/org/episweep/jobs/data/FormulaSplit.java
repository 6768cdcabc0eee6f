package org.episweep.jobs.data;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Operator;

/**
 * Takes out of the data's formulas the parts that read the solution. What is left reads only the sweep and the data, so a
 * trial that changes a reporting rate alone need not solve the model again.
 */
final class FormulaSplit {
    private static final String PREFIX = "#";

    private final PredictionSource observed;
    private final Predicate<String> isColumn;
    private final List<Formula> inner = new ArrayList<>();
    private final List<Node> nodes = new ArrayList<>();

    FormulaSplit(PredictionSource observed, Predicate<String> isColumn) {
        this.observed = observed;
        this.isColumn = isColumn;
    }

    /** Which part a name stands for, or -1. */
    static int part(String name) {
        return name.startsWith(PREFIX) ? Integer.parseInt(name.substring(PREFIX.length())) : -1;
    }

    boolean isDeclared(String name) {
        return observed.provides(name) || isColumn.test(name);
    }

    /** The parts taken out. Of a table, each is a column's name. */
    List<Node> parts() {
        return List.copyOf(nodes);
    }

    /** The sweep's names that those parts read. */
    List<String> extraNames() {
        return inner.stream()
                .flatMap(part -> part.names().stream())
                .filter(name -> !observed.provides(name))
                .distinct()
                .toList();
    }

    Formula outer(Formula formula, Location at) {
        if (!readsSolution(formula)) {
            return formula;
        }
        boolean readsData = formula.names().stream().anyMatch(name -> isColumn.test(name) && !observed.provides(name));
        if (formula instanceof Formula.Apply apply
                && (readsData || observed.model().isEmpty() || isScaled(apply))) {
            return new Formula.Apply(
                    apply.operator(),
                    apply.parts().stream().map(part -> outer(part, at)).toList());
        }
        if (formula.modelFunction().isPresent()
                && (readsData || observed.model().isEmpty())) {
            throw at.error(Words.cut(formula.modelFunction().get())
                    + (readsData
                            ? " cannot read a column of the data; move that outside it"
                            : " needs a model that is followed in time, and here formulas read one row of the "
                                    + observed.table().name() + " table"));
        }
        if (!inner.contains(formula)) {
            inner.add(formula);
            nodes.add(new Node.Scalar(formula.toString(), true, at));
        }
        return new Formula.Name(PREFIX + inner.indexOf(formula));
    }

    private boolean isScaled(Formula.Apply apply) {
        return (apply.operator() == Operator.MULTIPLY || apply.operator() == Operator.DIVIDE)
                && !apply.parts().stream().allMatch(this::readsSolution);
    }

    private boolean readsSolution(Formula formula) {
        return formula.modelFunction().isPresent() || formula.names().stream().anyMatch(observed::provides);
    }
}
