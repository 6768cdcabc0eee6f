package org.episweep.jobs.sweep.design;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.episweep.jobs.sweep.file.SolverSet;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.jobs.sweep.file.WrittenValue;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Words;
import org.episweep.solvers.capability.AdvisingSolver;
import org.episweep.solvers.formula.Formula;

/** Warns when a sweep with several solvers changes the epidemic in a way that only some of them know of. */
public final class UnreadRefinements {
    private UnreadRefinements() {}

    /** Gives a warning for each such parameter that the sweep sets, with the solvers that do not read it. */
    public static void warn(Sweep sweep, Consumer<String> warnings) {
        Set<String> warned = new HashSet<>();
        for (SolverSet.Member member : sweep.solvers().members()) {
            for (Parameter parameter : member.solver() instanceof AdvisingSolver advising
                    ? advising.refinements()
                    : List.<Parameter>of()) {
                if (member.leftAtDefault().contains(parameter)) {
                    continue;
                }
                Variable variable = sweep.variables().find(parameter.name()).orElseThrow();
                List<String> ignoring = sweep.solvers()
                        .descriptors()
                        .filter(other -> !isTiedTo(other, variable, sweep.variables()))
                        .map(SolverDescriptor::name)
                        .toList();
                if (!ignoring.isEmpty() && isChanged(variable, parameter) && warned.add(parameter.name())) {
                    warnings.accept(variable.location() + ": " + member.name() + " reads " + parameter.name() + " and "
                            + Words.list(ignoring)
                            + " does not, so their columns describe different epidemics; run them in separate sweeps");
                }
            }
        }
    }

    /** Whether a solver reads the variable, or one that a formula ties to it, as in {@code initial_cases: initial_infected}. */
    private static boolean isTiedTo(SolverDescriptor solver, Variable variable, VariableGraph variables) {
        Set<String> sources = variables.withDependencies(Set.of(variable.name())).stream()
                .map(Variable::name)
                .collect(Collectors.toSet());
        return variables.dependingOn(each -> sources.contains(each.name())).stream()
                .anyMatch(name -> solver.parameter(name).isPresent());
    }

    /** Whether the variable may differ from the parameter's default, or from 0 if that has none. */
    private static boolean isChanged(Variable variable, Parameter parameter) {
        if (variable.source() instanceof ValueSource.Given given
                && given.value() instanceof WrittenValue.Scalar scalar) {
            String usual = Objects.requireNonNullElse(parameter.defaultValue(), "0");
            return !scalar.formula().equals(Formula.parse(usual, variable.location()));
        }
        return !(variable.source() instanceof ValueSource.Absent);
    }
}
