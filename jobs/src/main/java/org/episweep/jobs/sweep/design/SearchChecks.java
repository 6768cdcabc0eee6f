package org.episweep.jobs.sweep.design;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.sweep.file.Equation;
import org.episweep.jobs.sweep.file.Optimization;
import org.episweep.jobs.sweep.file.PosteriorRequest;
import org.episweep.jobs.sweep.file.SearchKeys;
import org.episweep.jobs.sweep.file.SolverSet;
import org.episweep.jobs.sweep.file.SweepOutputs;
import org.episweep.jobs.sweep.file.Unknown;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.schemas.Column;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Spellings;
import org.episweep.solvers.inference.likelihood.Target;

/** Checks the formulas of {@code outputs}, {@code solve}, {@code optimize}, {@code targets} and {@code posterior} against a sweep's variables. */
final class SearchChecks {
    private final VariableGraph variables;
    private final List<Column> outputs;
    private final SolverSet solvers;

    SearchChecks(VariableGraph variables, List<Column> outputs, SolverSet solvers) {
        this.solvers = solvers;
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
        searches.outputs()
                .outputs()
                .forEach(output -> variablesAmong(output.formula().names(), output.location()));
        var unused = searches.outputs().inComputingOrder();
        searches.outputs().baseline().forEach(this::check);
        searches.targets().forEach(target -> check(target, searches.outputs(), optimization != null));
        for (Variable unknown : variables.withSource(ValueSource.Sought.class)) {
            if (searches.where() != null
                    && !Collections.disjoint(searches.where().names(), variables.dependingOn(unknown.name()))) {
                throw document.locationOf("where")
                        .error("where depends on " + unknown.name()
                                + ", which is not known until the point is solved; filter in SQL instead");
            }
        }
        for (Unknown unknown : searches.unknowns()) {
            Set<String> dependants = variables.dependingOn(unknown.name());
            for (PosteriorRequest.UnknownPrior other : searches.priors()) {
                if (dependants.contains(other.name())) {
                    throw other.location()
                            .error("the prior of " + other.name() + " depends on " + unknown.name()
                                    + ", which solve finds only afterwards; state it as a target instead");
                }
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

    /** Refuses the keys that would give a wrong answer with the noisy likelihood of a particle filter. */
    static void checkBesideFilter(SearchKeys searches, Node.Mapping document) {
        Map<String, Set<String>> sought = new TreeMap<>();
        Optional.ofNullable(searches.optimization())
                .ifPresent(search -> sought.put("optimize", search.objective().names()));
        Optional.ofNullable(searches.equation()).ifPresent(search -> sought.put("solve", search.reads()));
        sought.forEach((key, names) -> {
            if (searches.outputs().withDependencies(names).contains(SweepData.LOG_LIKELIHOOD.name())) {
                throw document.locationOf(key)
                        .error("the log_likelihood of a particle filter is noisy, so " + key
                                + " would follow the noise; use posterior, which allows for it");
            }
        });
        if (!searches.targets().isEmpty()) {
            throw document.locationOf("targets")
                    .error(
                            "targets cannot be combined with a particle filter, since they would weigh the particles' mean and not each particle; give those values as rows of the data");
        }
    }

    private void check(SweepOutputs.Change change) {
        List<String> known =
                variables.inColumnOrder().stream().map(Variable::name).toList();
        Variable changed = variables
                .find(change.name())
                .orElseThrow(() -> change.location().error(Words.unknown("parameter", change.name(), known)));
        if (changed.parameter() == null && changed.column().type() == ValueType.TEXT) {
            throw change.location()
                    .error(
                            Words.cut(change.name())
                                    + " is only a label, so changing it changes nothing; give the baseline's values of the parameters");
        }
        for (String name : change.value().formulas().stream()
                .flatMap(formula -> formula.names().stream())
                .toList()) {
            VariableGraphBuilder.requireNumber(
                    variables.find(name).orElseThrow(() -> change.location().error(Spellings.unknownName(name, known))),
                    change.location());
        }
    }

    private void check(Target target, SweepOutputs formulas, boolean optimized) {
        if (target.isRange() && optimized) {
            throw target.location()
                    .error("a range gives optimize no slope to follow; give " + Words.cut(target.name())
                            + " a distribution, as in {distribution: normal, interval: [low, high]}, or use posterior");
        }
        if (formulas.withDependencies(target.names().toList()).contains(SweepData.LOG_LIKELIHOOD.name())) {
            throw target.location()
                    .error("a target cannot read log_likelihood, because every target adds to it; remove this target");
        }
        var unused = variablesAmong(target.names().toList(), target.location());
    }

    /** Returns the names that are not numeric outputs, and refuses one that is not a numeric variable either. */
    private Set<String> variablesAmong(Collection<String> reads, Location at) {
        Set<String> names = new LinkedHashSet<>(reads);
        names.removeAll(outputs.stream()
                .filter(output -> output.type().isNumeric())
                .map(Column::name)
                .toList());
        List<String> known = Stream.concat(
                        outputs.stream().map(Column::name),
                        variables.inColumnOrder().stream().map(Variable::name))
                .toList();
        for (String name : names) {
            VariableGraphBuilder.requireNumber(
                    variables
                            .find(name)
                            .orElseThrow(() -> at.error(solvers.firstCellOf(name)
                                    .map(cell -> name
                                            + " has a value for each group, and a sweep's formula reads one number; name a cell, as in "
                                            + cell)
                                    .orElseGet(() -> Spellings.unknownName(name, known)))),
                    at);
        }
        return names;
    }

    /** Refuses a search whose formula reads a name that is not a number, or reads nothing that the unknowns can change. */
    private void requireSearchable(String key, Set<String> reads, List<Unknown> unknowns, Location at) {
        Set<String> names = variablesAmong(reads, at);
        if (names.size() == reads.size()
                && unknowns.stream()
                        .allMatch(unknown -> Collections.disjoint(names, variables.dependingOn(unknown.name())))) {
            throw at.error(key + " reads no output, and nothing that depends on "
                    + Words.list(unknowns.stream().map(Unknown::name).toList()));
        }
    }
}
