package org.episweep.solvers.inference.likelihood;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.capability.Readout;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Operator;

/**
 * Takes the read-outs out of the measures' formulas. From {@code reporting * new(onsets)} it takes {@code new(onsets)},
 * and leaves {@code reporting * #0}, in which {@code #0} is a placeholder that no user's name can equal.
 */
public final class ReadoutExtractor {
    private static final String PLACEHOLDER_PREFIX = "#";

    private final PredictionSource source;
    private final Predicate<String> isDataColumn;
    private final Map<Formula, Integer> indices = new HashMap<>();
    private final List<Readout> readouts = new ArrayList<>();

    public ReadoutExtractor(PredictionSource source, Predicate<String> isDataColumn) {
        this.source = source;
        this.isDataColumn = isDataColumn;
    }

    /** The distinct read-outs so far. Where data are compared with a table, each is the name of one of its columns. */
    public List<Readout> readouts() {
        return List.copyOf(readouts);
    }

    /** The names inside the read-outs that the solver does not provide, so that the sweep must. */
    public List<String> extraNames() {
        return readouts.stream()
                .flatMap(readout -> readout.formula().names().stream())
                .filter(name -> !source.provides(name))
                .distinct()
                .toList();
    }

    /** The index of the read-out that a placeholder stands for, or -1 for any other name. */
    static int indexOf(String name) {
        return name.startsWith(PLACEHOLDER_PREFIX) ? Integer.parseInt(name.substring(PLACEHOLDER_PREFIX.length())) : -1;
    }

    /** Whether the solver or the data have this name. */
    boolean isDeclared(String name) {
        return source.provides(name) || isDataColumn.test(name);
    }

    /** Returns the formula with a placeholder for each part that reads the solution, and keeps those parts. */
    Formula extract(Formula formula, Location at) {
        if (!readsSolution(formula)) {
            return formula;
        }
        boolean readsData =
                formula.names().stream().anyMatch(name -> isDataColumn.test(name) && !source.provides(name));
        boolean solverCannotEvaluate = readsData || source.model().isEmpty();
        if (formula instanceof Formula.Apply apply && (solverCannotEvaluate || isScaledByParameters(apply))) {
            return new Formula.Apply(
                    apply.operator(),
                    apply.parts().stream().map(part -> extract(part, at)).toList());
        }
        if (formula.modelFunction().isPresent() && solverCannotEvaluate) {
            throw at.error(Words.cut(formula.modelFunction().get())
                    + (readsData
                            ? " cannot read a column of the data; move that outside it"
                            : " needs a model that is followed in time, and here formulas read one row of the "
                                    + source.table().name() + " table"));
        }
        if (indices.putIfAbsent(formula, readouts.size()) == null) {
            readouts.add(new Readout(formula, at));
        }
        return new Formula.Name(PLACEHOLDER_PREFIX + indices.get(formula));
    }

    /** Whether a product or a quotient has a side that does not read the solution, and so can stay outside it. */
    private boolean isScaledByParameters(Formula.Apply apply) {
        return (apply.operator() == Operator.MULTIPLY || apply.operator() == Operator.DIVIDE)
                && !apply.parts().stream().allMatch(this::readsSolution);
    }

    private boolean readsSolution(Formula formula) {
        return formula.modelFunction().isPresent() || formula.names().stream().anyMatch(source::provides);
    }
}
