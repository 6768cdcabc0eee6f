package org.episweep.jobs.sweep;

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
import org.episweep.schemas.InputException;
import org.episweep.solvers.formula.Dependencies;

/** A sweep's variables, with the slot of each and an order in which each can be computed from those before it. */
final class VariableGraph implements Serializable {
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
        inComputingOrder = Dependencies.inOrder(
                        reads, name -> find(name).orElseThrow().location())
                .stream()
                .map(name -> find(name).orElseThrow())
                .toList();
    }

    List<Variable> inColumnOrder() {
        return inColumnOrder;
    }

    List<Variable> inComputingOrder() {
        return inComputingOrder;
    }

    /** The variables whose source is of this kind, in the order of the file. */
    List<Variable> withSource(Class<? extends ValueSource> kind) {
        return inColumnOrder.stream()
                .filter(variable -> kind.isInstance(variable.source()))
                .toList();
    }

    Optional<Variable> find(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    int slot(String name) {
        return Objects.requireNonNull(slots.get(name), name);
    }

    int size() {
        return slots.size();
    }

    /** The given name, and the name of every variable that depends on it, directly or not. */
    Set<String> dependingOn(String name) {
        return dependingOn(variable -> variable.name().equals(name));
    }

    /** The names of the variables that pass the test, and of every variable that depends on one of them. */
    Set<String> dependingOn(Predicate<Variable> roots) {
        Set<String> found = new HashSet<>();
        for (Variable variable : inComputingOrder) {
            if (roots.test(variable) || variable.reads().stream().anyMatch(found::contains)) {
                found.add(variable.name());
            }
        }
        return found;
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
