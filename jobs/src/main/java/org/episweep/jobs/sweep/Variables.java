package org.episweep.jobs.sweep;

import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.formula.Dependencies;

/** A sweep's variables: their slots in a point, and an order in which each can be computed from those before it. */
final class Variables implements Serializable {
    private static final long serialVersionUID = 1;

    private final List<Variable> inColumnOrder;
    private final List<Variable> inComputingOrder;
    private final Map<String, Variable> byName = new HashMap<>();
    private final Map<String, Integer> slots = new HashMap<>();

    /** @throws InputException if a definition is circular */
    Variables(SolverDescriptor solver, List<Variable> variables) {
        inColumnOrder = variables;
        // A Point finds the solver's parameters in the first slots.
        solver.parameters().forEach(parameter -> slots.put(parameter.name(), slots.size()));
        Map<String, Set<String>> reads = new LinkedHashMap<>();
        for (Variable variable : variables) {
            reads.put(variable.name(), variable.reads());
            byName.put(variable.name(), variable);
            slots.putIfAbsent(variable.name(), slots.size());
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

    /** Those whose source is of this kind, in the order of the file. */
    List<Variable> from(Class<? extends Source> kind) {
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

    /** This name, and every name whose value depends on it. */
    Set<String> dependingOn(String name) {
        return dependingOn(variable -> variable.name().equals(name));
    }

    /** The names of these variables, and of every one whose value depends on them. */
    Set<String> dependingOn(Predicate<Variable> roots) {
        Set<String> found = new HashSet<>();
        for (Variable variable : inComputingOrder) {
            if (roots.test(variable) || variable.reads().stream().anyMatch(found::contains)) {
                found.add(variable.name());
            }
        }
        return found;
    }
}
