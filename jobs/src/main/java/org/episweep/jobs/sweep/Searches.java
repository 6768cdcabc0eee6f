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

/** The keys that read a sweep's variables: {@code where}, {@code solve} and {@code optimize}. */
record Searches(
        @Nullable Formula where,
        @Nullable Equation equation,
        @Nullable Objective goal) {
    static Searches read(Node.Mapping document, SolverDescriptor solver, Notation notation) {
        return new Searches(
                document.find("where")
                        .map(node -> notation.formula(node, "where"))
                        .orElse(null),
                document.find("solve")
                        .map(node -> Equation.read(node, solver, notation))
                        .orElse(null),
                document.find("optimize")
                        .map(node -> Objective.read(node, solver, notation))
                        .orElse(null));
    }

    List<Unknown> unknowns() {
        return Stream.concat(
                        Stream.ofNullable(equation).map(Equation::unknown),
                        Stream.ofNullable(goal).flatMap(each -> each.unknowns().stream()))
                .toList();
    }

    /** The key that searches for a name. */
    String keyOf(String name) {
        return equation != null && equation.unknown().name().equals(name) ? "solve" : "optimize";
    }

    /** What the equation and the objective read, which may be outputs. */
    Set<String> results() {
        Set<String> names = new LinkedHashSet<>(equation == null ? Set.of() : equation.reads());
        names.addAll(goal == null ? Set.of() : goal.objective().names());
        return names;
    }

    void check(Variables variables, List<Column> outputs, Node.Mapping document) {
        if (equation != null) {
            requireSearchable(
                    "until",
                    equation.reads(),
                    List.of(equation.unknown()),
                    equation.unknown().location(),
                    variables,
                    outputs);
        }
        if (goal != null) {
            requireSearchable(
                    goal.maximize() ? "maximize" : "minimize",
                    goal.objective().names(),
                    unknowns(),
                    goal.location(),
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
            for (Unknown other : goal == null ? List.<Unknown>of() : goal.unknowns()) {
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
            Variables variables,
            List<Column> outputs) {
        Set<String> names = new LinkedHashSet<>(reads);
        boolean readsOutput = names.removeAll(outputs.stream()
                .filter(output -> output.type().isNumeric())
                .map(Column::name)
                .toList());
        for (String name : names) {
            VariablesBuilder.requireNumber(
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
