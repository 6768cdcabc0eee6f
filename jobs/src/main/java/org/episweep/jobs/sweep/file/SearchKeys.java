package org.episweep.jobs.sweep.file;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.episweep.schemas.Node;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.formula.Formula;
import org.jspecify.annotations.Nullable;

/** The keys of a sweep that hold formulas over its variables: {@code where}, {@code solve} and {@code optimize}. */
public record SearchKeys(
        @Nullable Formula where,
        @Nullable Equation equation,
        @Nullable Optimization optimization) {
    public static SearchKeys read(Node.Mapping document, SolverDescriptor solver, ReadingContext notation) {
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
    public List<Unknown> unknowns() {
        return Stream.concat(
                        Stream.ofNullable(equation).map(Equation::unknown),
                        Stream.ofNullable(optimization).flatMap(each -> each.unknowns().stream()))
                .toList();
    }

    /** The key, {@code solve} or {@code optimize}, that searches for the unknown of this name. */
    public String keyOf(String name) {
        return equation != null && equation.unknown().name().equals(name) ? "solve" : "optimize";
    }

    /** The names that the equation and the objective read, which may be outputs as well as variables. */
    public Set<String> namesRead() {
        Set<String> names = new LinkedHashSet<>(equation == null ? Set.of() : equation.reads());
        names.addAll(optimization == null ? Set.of() : optimization.objective().names());
        return names;
    }
}
