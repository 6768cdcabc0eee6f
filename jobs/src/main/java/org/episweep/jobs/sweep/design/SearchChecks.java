package org.episweep.jobs.sweep.design;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.episweep.jobs.sweep.file.Equation;
import org.episweep.jobs.sweep.file.Optimization;
import org.episweep.jobs.sweep.file.SearchKeys;
import org.episweep.jobs.sweep.file.Unknown;
import org.episweep.schemas.Column;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Spellings;

/** Checks the formulas and the bounds of {@code solve} and {@code optimize} against a sweep's variables. */
final class SearchChecks {
    private final VariableGraph variables;
    private final List<Column> outputs;

    SearchChecks(VariableGraph variables, List<Column> outputs) {
        this.variables = variables;
        this.outputs = outputs;
    }

    void check(SearchKeys searches, Node.Mapping document) {
        Equation equation = searches.equation();
        Optimization optimization = searches.optimization();
        if (equation != null) {
            requireSearchable(
                    "until",
                    equation.reads(),
                    List.of(equation.unknown()),
                    equation.unknown().location());
        }
        if (optimization != null) {
            requireSearchable(
                    optimization.maximize() ? "maximize" : "minimize",
                    optimization.objective().names(),
                    searches.unknowns(),
                    optimization.location());
        }
        for (Unknown unknown : searches.unknowns()) {
            Set<String> dependants = variables.dependingOn(unknown.name());
            if (searches.where() != null
                    && !Collections.disjoint(searches.where().names(), dependants)) {
                throw document.locationOf("where")
                        .error("where depends on " + unknown.name()
                                + ", which is not known until the point is solved; filter in SQL instead");
            }
            for (Unknown other : optimization == null ? List.<Unknown>of() : optimization.unknowns()) {
                if (!other.equals(unknown) && dependants.contains(other.name())) {
                    throw other.location()
                            .error("the bounds of " + other.name() + " depend on " + unknown.name()
                                    + ", which is also unknown; search for their difference or ratio instead");
                }
            }
        }
    }

    /** Refuses a search whose formula reads a name that is not a number, or reads nothing that the unknowns can change. */
    private void requireSearchable(String key, Set<String> reads, List<Unknown> unknowns, Location at) {
        Set<String> names = new LinkedHashSet<>(reads);
        boolean readsOutput = names.removeAll(outputs.stream()
                .filter(output -> output.type().isNumeric())
                .map(Column::name)
                .toList());
        List<String> known = Stream.concat(
                        outputs.stream().map(Column::name),
                        variables.inColumnOrder().stream().map(Variable::name))
                .toList();
        for (String name : names) {
            VariableGraphBuilder.requireNumber(
                    variables.find(name).orElseThrow(() -> at.error(Spellings.unknownName(name, known))), at);
        }
        if (!readsOutput
                && unknowns.stream()
                        .allMatch(unknown -> Collections.disjoint(names, variables.dependingOn(unknown.name())))) {
            throw at.error(key + " reads no output, and nothing that depends on "
                    + Words.list(unknowns.stream().map(Unknown::name).toList()));
        }
    }
}
