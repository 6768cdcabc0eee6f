package org.episweep.jobs.sweep.design;

import java.io.Serializable;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.schemas.InputException;
import org.episweep.solvers.formula.Dependencies;

/** A sweep's variables, with the slot of each and an order in which each can be computed from those before it. */
public final class VariableGraph implements Serializable {
    private static final long serialVersionUID = 1;

    private final List<Variable> inColumnOrder;
    private final List<Variable> inComputingOrder;
    private final Map<String, Variable> byName = new HashMap<>();
    private final Map<String, Integer> slots = new HashMap<>();

    /**
     * Orders the variables by their dependencies.
     *
     * @throws InputException if a definition is circular
     */
    VariableGraph(List<Variable> variables) {
        inColumnOrder = variables;

        Map<String, Set<String>> reads = new LinkedHashMap<>();
        for (Variable variable : variables) {
            reads.put(variable.name(), variable.reads());
            byName.put(variable.name(), variable);
            slots.put(variable.name(), slots.size());
        }
        // Two arguments may each default to a formula over the other, since a row that gives either needs no order.
        Set<String> arguments = withSource(ValueSource.Argument.class).stream()
                .map(Variable::name)
                .collect(Collectors.toSet());
        arguments.forEach(name -> Objects.requireNonNull(reads.get(name))
                .removeIf(other -> arguments.contains(other)
                        && find(other).orElseThrow().reads().contains(name)));
        inComputingOrder = Dependencies.inOrder(
                        reads, name -> find(name).orElseThrow().location())
                .stream()
                .map(name -> find(name).orElseThrow())
                .toList();
    }

    public List<Variable> inColumnOrder() {
        return inColumnOrder;
    }

    public List<Variable> inComputingOrder() {
        return inComputingOrder;
    }

    /** The variables whose source is of this kind, in the order of the file. */
    public List<Variable> withSource(Class<? extends ValueSource> kind) {
        return inColumnOrder.stream()
                .filter(variable -> kind.isInstance(variable.source()))
                .toList();
    }

    Optional<Variable> find(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    public int slot(String name) {
        return Objects.requireNonNull(slots.get(name), name);
    }

    int size() {
        return slots.size();
    }

    /** The given name, and the name of every variable that depends on it, directly or not. */
    public Set<String> dependingOn(String name) {
        return dependingOn(variable -> variable.name().equals(name));
    }

    /** The names of the variables that pass the test, and of every variable that depends on one of them. */
    public Set<String> dependingOn(Predicate<Variable> roots) {
        Set<String> found = new HashSet<>();
        for (Variable variable : inComputingOrder) {
            if (roots.test(variable) || variable.reads().stream().anyMatch(found::contains)) {
                found.add(variable.name());
            }
        }
        return found;
    }

    /** The names of the data's conditions, and of every variable that depends on one. */
    public Set<String> followingConditions() {
        return dependingOn(variable -> variable.source() instanceof ValueSource.FromCondition);
    }

    /** The variables with these names and all that they depend on, in computing order. */
    List<Variable> withDependencies(Set<String> names) {
        Set<String> needed = new HashSet<>(names);
        for (int i = inComputingOrder.size() - 1; i >= 0; i--) {
            if (needed.contains(inComputingOrder.get(i).name())) {
                needed.addAll(inComputingOrder.get(i).reads());
            }
        }
        return inComputingOrder.stream()
                .filter(variable -> needed.contains(variable.name()))
                .toList();
    }

    /** The column names of the variables with these names, in the order of the table. */
    List<String> columns(Collection<String> names) {
        Set<String> wanted = Set.copyOf(names);
        return inColumnOrder.stream()
                .filter(variable -> wanted.contains(variable.name()))
                .map(variable -> variable.column().name())
                .toList();
    }
}
