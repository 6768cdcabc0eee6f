package org.episweep.jobs.sweep.design;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.jobs.data.DataFile;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.sweep.file.SearchKeys;
import org.episweep.jobs.sweep.file.SolverSet;
import org.episweep.jobs.sweep.file.SweepOutputs;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.Words;
import org.episweep.solvers.capability.AdvisingSolver;
import org.episweep.solvers.inference.likelihood.Condition;

/** Works out what the data's conditions mean in a sweep, and refuses a key that reads a value which differs between them. */
final class ConditionChecks {
    private final VariableGraph variables;
    private final SolverSet solvers;

    ConditionChecks(VariableGraph variables, SolverSet solvers) {
        this.variables = variables;
        this.solvers = solvers;
    }

    /**
     * Says what each condition means to a frequency. If the data have keys, those are the outcome. Otherwise a condition is the
     * outcome if it reaches only parameters such as {@code cases}.
     */
    List<Condition> roles(DataFile data) {
        Set<String> outcomes = solvers.members().stream()
                .flatMap(member -> member.solver() instanceof AdvisingSolver advising
                        ? advising.outcomeParameters().stream()
                        : Stream.empty())
                .map(Parameter::name)
                .collect(Collectors.toSet());
        return data.conditions().all().stream()
                .map(condition -> new Condition(
                        condition.name(),
                        data.hasKeys() || !condition.isVariable()
                                ? Condition.Role.UNIT
                                : role(condition.name(), outcomes, data)))
                .toList();
    }

    private Condition.Role role(String name, Set<String> outcomes, DataFile data) {
        Set<String> reached = variables.dependingOn(name);
        Set<Boolean> kinds = solvers.parameters().stream()
                .map(Parameter::name)
                .filter(reached::contains)
                .map(outcomes::contains)
                .collect(Collectors.toSet());
        if (kinds.size() == 1) {
            return kinds.contains(true) ? Condition.Role.OUTCOME : Condition.Role.UNIT;
        }
        return kinds.isEmpty() && data.namesOutsideReadouts().noneMatch(reached::contains)
                ? Condition.Role.UNIT
                : Condition.Role.UNKNOWN;
    }

    /** Refuses every use, outside {@code parameters} and {@code observe}, of a value that each condition has for itself. */
    void check(SearchKeys searches, SweepData data, Node.Mapping document) {
        Set<String> conditional = variables.followingConditions();
        Set<String> many = new HashSet<>(conditional);
        solvers.members().forEach(member -> member.outputs().forEach(output -> many.add(output.name())));
        for (Variable variable : variables.inColumnOrder()) {
            if (variable.source() instanceof ValueSource.Sought) {
                refuse(variable.reads(), conditional, "the unknown " + variable.name(), variable.location());
            }
        }
        refuse(data.selectors(), conditional, "the choice of each point's rows", document.locationOf("data"));
        if (searches.where() != null) {
            refuse(searches.where().names(), conditional, "where", document.locationOf("where"));
        }
        if (searches.equation() != null) {
            refuse(searches.equation().reads(), many, "until", document.locationOf("solve"));
        }
        if (searches.optimization() != null) {
            refuse(
                    searches.optimization().objective().names(),
                    many,
                    "optimize",
                    searches.optimization().location());
        }
        searches.outputs()
                .outputs()
                .forEach(output -> refuse(output.formula().names(), many, output.name(), output.location()));
        searches.targets().forEach(target -> refuse(target.names().toList(), many, "a target", target.location()));
        for (SweepOutputs.Change change : searches.outputs().baseline()) {
            refuse(List.of(change.name()), conditional, "the baseline", change.location());
            change.value()
                    .formulas()
                    .forEach(formula -> refuse(formula.names(), conditional, "the baseline", change.location()));
        }
    }

    private static void refuse(Collection<String> read, Set<String> many, String reader, Location at) {
        read.stream().filter(many::contains).findFirst().ifPresent(name -> {
            throw at.error(Words.cut(name) + " has a value for each of the data's conditions, so " + Words.cut(reader)
                    + " cannot use it; only parameters and observe can");
        });
    }
}
