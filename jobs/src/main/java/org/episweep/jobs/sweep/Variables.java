package org.episweep.jobs.sweep;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Words;

/** A sweep's variables: their slots in a point, and an order in which each can be computed from those before it. */
final class Variables implements Serializable {
    private static final long serialVersionUID = 1;

    private final List<Variable> inColumnOrder;
    private final List<Variable> inComputingOrder = new ArrayList<>();
    private final Map<String, Variable> byName = new HashMap<>();
    private final Map<String, Integer> slots = new HashMap<>();

    /** @throws InputException if a definition is circular */
    Variables(SolverDescriptor solver, List<Variable> variables) {
        inColumnOrder = variables;
        // A Point finds the solver's parameters in the first slots.
        solver.parameters().forEach(parameter -> slots.put(parameter.name(), slots.size()));
        for (Variable variable : variables) {
            byName.put(variable.name(), variable);
            slots.putIfAbsent(variable.name(), slots.size());
        }
        sort();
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

    /** Depth first, on a stack of our own, since a chain of definitions may be thousands long. */
    private void sort() {
        record Visit(Variable variable, Iterator<String> reads) {}
        Set<String> entered = new HashSet<>();
        Set<String> done = new HashSet<>();
        Deque<Visit> path = new ArrayDeque<>();
        for (Variable root : inColumnOrder) {
            if (entered.add(root.name())) {
                path.addLast(new Visit(root, root.reads().iterator()));
            }
            while (!path.isEmpty()) {
                if (!path.getLast().reads().hasNext()) {
                    Variable finished = path.removeLast().variable();
                    inComputingOrder.add(finished);
                    done.add(finished.name());
                    continue;
                }
                Variable next = find(path.getLast().reads().next()).orElseThrow();
                if (entered.add(next.name())) {
                    path.addLast(new Visit(next, next.reads().iterator()));
                } else if (!done.contains(next.name())) {
                    String circle = path.stream()
                            .map(visit -> visit.variable().name())
                            .dropWhile(name -> !name.equals(next.name()))
                            .collect(Collectors.joining(" -> ", "", " -> " + next.name()));
                    throw next.location()
                            .error("circular definition: " + Words.cut(circle) + "; give one of them a value");
                }
            }
        }
    }
}
