package org.episweep.jobs.sweep;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Spellings;
import org.jspecify.annotations.Nullable;

/** The keys of a sweep that hold formulas over its variables: {@code where}, {@code solve} and {@code optimize}. */
record SearchKeys(
        @Nullable Formula where,
        @Nullable Equation equation,
        @Nullable Optimization optimization) {
    static SearchKeys read(Node.Mapping document, SolverDescriptor solver, ReadingContext notation) {
        return new SearchKeys(
                document.find("where")
                        .map(node -> notation.formula(node, "where"))
                        .orElse(null),
                document.find("solve")
                        .map(node -> Equation.read(node, solver, notation))
                        .orElse(null),
                document.find("optimize")
                        .map(node -> Optimization.read(node, solver, notation))
                        .orElse(null));
    }

    /** The unknown of {@code solve}, followed by those of {@code optimize}. */
    List<Unknown> unknowns() {
        return Stream.concat(
                        Stream.ofNullable(equation).map(Equation::unknown),
                        Stream.ofNullable(optimization).flatMap(each -> each.unknowns().stream()))
                .toList();
    }

    /** The key, {@code solve} or {@code optimize}, that searches for the unknown of this name. */
    String keyOf(String name) {
        return equation != null && equation.unknown().name().equals(name) ? "solve" : "optimize";
    }

    /** The names that the equation and the objective read, which may be outputs as well as variables. */
    Set<String> namesRead() {
        Set<String> names = new LinkedHashSet<>(equation == null ? Set.of() : equation.reads());
        names.addAll(optimization == null ? Set.of() : optimization.objective().names());
        return names;
    }

    void check(VariableGraph variables, List<Column> outputs, Node.Mapping document) {
        if (equation != null) {
            requireSearchable(
                    "until",
                    equation.reads(),
                    List.of(equation.unknown()),
                    equation.unknown().location(),
                    variables,
                    outputs);
        }
        if (optimization != null) {
            requireSearchable(
                    optimization.maximize() ? "maximize" : "minimize",
                    optimization.objective().names(),
                    unknowns(),
                    optimization.location(),
                    variables,
                    outputs);
        }
        for (Unknown unknown : unknowns()) {
            Set<String> following = variables.dependingOn(unknown.name());
            if (where != null && !Collections.disjoint(where.names(), following)) {
                throw document.locationOf("where")
                        .error("where depends on " + unknown.name()
                                + ", which is not known until the point is solved; filter in SQL instead");
            }
            for (Unknown other : optimization == null ? List.<Unknown>of() : optimization.unknowns()) {
                if (!other.equals(unknown) && following.contains(other.name())) {
                    throw other.location()
                            .error("the bounds of " + other.name() + " depend on " + unknown.name()
                                    + ", which is also unknown; search for their difference or ratio instead");
                }
            }
        }
    }

    private static void requireSearchable(
            String key,
            Set<String> reads,
            List<Unknown> unknowns,
            Location at,
            VariableGraph variables,
            List<Column> outputs) {
        Set<String> names = new LinkedHashSet<>(reads);
        boolean readsOutput = names.removeAll(outputs.stream()
                .filter(output -> output.type().isNumeric())
                .map(Column::name)
                .toList());
        for (String name : names) {
            VariableGraphBuilder.requireNumber(
                    variables
                            .find(name)
                            .orElseThrow(() -> at.error(Spellings.unknownName(
                                    name,
                                    Stream.concat(
                                                    outputs.stream().map(Column::name),
                                                    variables.inColumnOrder().stream()
                                                            .map(Variable::name))
                                            .toList()))),
                    at);
        }
        if (!readsOutput
                && unknowns.stream()
                        .allMatch(unknown -> Collections.disjoint(names, variables.dependingOn(unknown.name())))) {
            throw at.error(key + " reads no output, and nothing that depends on "
                    + Words.list(unknowns.stream().map(Unknown::name).toList()));
        }
    }
}
