package org.episweep.solvers.compartment.file;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.jspecify.annotations.Nullable;

/** Reads which compartments a model has, which groups split each, and which carry infection. */
final class Compartments {
    static final int MAX_COUNT = 200;

    private final Map<String, StateBlock> stocks = new LinkedHashMap<>();
    private final List<StateBlock> infected = new ArrayList<>();

    /**
     * Reads the compartments, and gives each its place in the state.
     *
     * @param stages the number of stages of each compartment that has several
     */
    Compartments(Node.Mapping file, Scope scope, Map<String, Integer> stages) {
        Node listed = file.require("compartments", "a model");
        BiConsumer<Node, Axes> add = (item, groups) -> {
            String name = item.asText("a compartment");
            scope.declare(name, NameKind.COMPARTMENT, item.location());
            int count = stages.getOrDefault(name, 1);
            Axes axes = count == 1
                    ? groups
                    : groups.with(Axes.of(new Axis("the stages of " + name, count, StateBlock.STAGE_RANK)));
            if (scope.stateLayout.size() + axes.count() > Groups.MAX_CELLS) {
                throw item.error(
                        "with " + Words.cut(name) + ", the model is past the limit of " + Words.count(Groups.MAX_CELLS)
                                + " cells, which are its compartments by all their groups and stages");
            }
            StateBlock stock = scope.stateLayout.allocate(name, axes);
            stocks.put(name, stock);
            scope.define(name, Quantity.people(stock.total(scope.terms), groups));
        };
        if (listed instanceof Node.Mapping) {
            Node.Mapping split = Sections.of(file, "compartments", MAX_COUNT);
            split.entries()
                    .forEach((name, by) -> add.accept(
                            new Node.Scalar(name, true, split.locationOf(name)),
                            new Axes((by instanceof Node.Sequence list
                                            ? list.items()
                                            : by.isNull() ? List.<Node>of() : List.of(by))
                                    .stream()
                                            .map(group -> scope.groups.named(group.asText("a group"), group.location()))
                                            .toList())));
        } else {
            Sections.items(file, "compartments", MAX_COUNT).forEach(item -> add.accept(item, scope.groups.all()));
        }
        for (Node item : Sections.items(file, "infected", MAX_COUNT)) {
            StateBlock stock = named(item);
            if (infected.contains(stock)) {
                throw item.error(Words.quote(stock.name()) + " is listed twice as infected");
            }
            infected.add(stock);
        }
    }

    List<StateBlock> all() {
        return List.copyOf(stocks.values());
    }

    List<StateBlock> infected() {
        return List.copyOf(infected);
    }

    boolean isInfected(@Nullable StateBlock stock) {
        return infected.contains(stock);
    }

    /** The compartment that a node names. An unknown name is refused. */
    StateBlock named(Node name) {
        return named(name.asText("a compartment"), name.location());
    }

    StateBlock named(String name, Location line) {
        StateBlock stock = stocks.get(name);
        if (stock == null) {
            throw line.error(
                    stocks.containsKey(name.split("\\.", -1)[0])
                            ? Words.quote(name)
                                    + " is a cell; name its compartment, and pick the cell with a test such as (age = \"child\")"
                            : Words.unknown("compartment", name, stocks.keySet()));
        }
        return stock;
    }

    /** The compartments that a flow or an event lists under {@code from}. */
    List<StateBlock> sources(Node.Mapping entry) {
        List<StateBlock> sources = entry.find("from").map(Sections::oneOrMore).orElse(List.of()).stream()
                .map(this::named)
                .toList();
        if (sources.stream().distinct().count() < sources.size()) {
            throw entry.locationOf("from").error("from has a compartment twice; keep one");
        }
        return sources;
    }
}
