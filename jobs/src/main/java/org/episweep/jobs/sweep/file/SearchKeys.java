package org.episweep.jobs.sweep.file;

import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.schemas.Node;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.inference.likelihood.Target;
import org.jspecify.annotations.Nullable;

/** The keys of a sweep that hold formulas over its variables: {@code where}, {@code outputs}, {@code solve}, {@code optimize}, {@code targets} and {@code posterior}. */
public record SearchKeys(
        @Nullable Formula where,
        SweepOutputs outputs,
        @Nullable Equation equation,
        @Nullable Optimization optimization,
        List<Target> targets,
        @Nullable PosteriorRequest posterior)
        implements Serializable {
    /**
     * Reads those keys.
     *
     * @param solver the solvers described as one, with what the data and the targets add
     */
    public static SearchKeys read(
            Node.Mapping document, SolverSet solvers, SolverDescriptor solver, ReadingContext notation) {
        return new SearchKeys(
                document.find("where")
                        .map(node -> notation.formula(node, "where"))
                        .orElse(null),
                SweepOutputs.read(document, solver, notation),
                document.find("solve")
                        .map(node -> Equation.read(node, solver, notation))
                        .orElse(null),
                document.find("optimize")
                        .map(node -> Optimization.read(node, solver, notation))
                        .orElse(null),
                document.find("targets")
                        .map(node -> TargetReader.read(node, notation))
                        .orElse(List.of()),
                document.find("posterior")
                        .map(node -> PosteriorRequest.read(document, solvers, solver, notation))
                        .orElse(null));
    }

    /** The unknown of {@code solve}, followed by those of {@code optimize}. */
    public List<Unknown> unknowns() {
        return Stream.concat(
                        Stream.ofNullable(equation).map(Equation::unknown),
                        Stream.ofNullable(optimization).flatMap(each -> each.unknowns().stream()))
                .toList();
    }

    /** The unknowns of {@code posterior}. */
    public List<PosteriorRequest.UnknownPrior> priors() {
        return posterior == null ? List.of() : posterior.priors();
    }

    /** The key that finds the unknown of this name. */
    public String keyOf(String name) {
        return equation != null && equation.unknown().name().equals(name)
                ? "solve"
                : posterior != null ? "posterior" : "optimize";
    }

    /** The names that these keys read, apart from {@code where}, which may be outputs as well as variables. */
    public Set<String> namesRead() {
        Set<String> names = new LinkedHashSet<>(equation == null ? Set.of() : equation.reads());
        names.addAll(optimization == null ? Set.of() : optimization.objective().names());
        targets.stream().flatMap(Target::names).forEach(names::add);
        outputs.namesRead().forEach(names::add);
        return names;
    }

    /** The columns that {@code optimize} or {@code posterior} adds to {@code points}. */
    public List<Column> columns() {
        return optimization != null ? optimization.columns() : posterior != null ? posterior.columns() : List.of();
    }
}
