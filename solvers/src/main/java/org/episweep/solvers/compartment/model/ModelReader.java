package org.episweep.solvers.compartment.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.Words;
import org.episweep.solvers.compartment.model.Declarations.Stated;
import org.episweep.solvers.formula.Dependencies;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Term;
import org.episweep.solvers.formula.Terms;

/** Reads a model file, and refuses every mistake that shows without values. */
final class ModelReader {
    private static final List<String> KEYS =
            List.of("compartments", "infected", "period", "parameters", "define", "flows", "initial", "disease_free");
    private static final String PERIOD = "period";

    private final Node.Mapping file;
    private final Terms terms;
    private final Scope scope;
    private final List<String> compartments = new ArrayList<>();
    private final List<Integer> infected = new ArrayList<>();
    private final Map<String, Location> lines = new HashMap<>();

    ModelReader(Node node, Terms terms) {
        file = node.asMapping("a model").allowing(KEYS);
        this.terms = terms;
        scope = new Scope(terms);
    }

    Declarations read() {
        readCompartments();
        List<Parameter> parameters = readParameters();
        Optional<Stated> period = readDefinitions();
        List<Flow> flows = new ArrayList<>();
        for (Node flow : items("flows", Model.MAX_FLOWS)) {
            flows.add(readFlow(flow, flows.size() + 1));
        }
        if (flows.stream().noneMatch(Flow::infection)) {
            throw file.locationOf("flows")
                    .error("no flow is a new infection; add one into an infected compartment from one that is not,"
                            + " or mark one with \"infection: true\"");
        }
        List<Stated> initial = readState("initial");
        List<Stated> diseaseFree = file.find("disease_free").isPresent() ? readState("disease_free") : List.of();
        return new Declarations(
                file.location(),
                List.copyOf(compartments),
                List.copyOf(infected),
                parameters,
                lines,
                period,
                List.copyOf(flows),
                scope.schedules(),
                initial,
                diseaseFree);
    }

    private void readCompartments() {
        for (Node item : items("compartments", Model.MAX_COMPARTMENTS)) {
            String name = item.asText("a compartment");
            scope.declare(name, "a compartment", item.location());
            scope.define(name, terms.state(compartments.size()));
            lines.put(name, item.location());
            compartments.add(name);
        }
        for (Node item : items("infected", Model.MAX_COMPARTMENTS)) {
            int index = compartment(item.asText("an infected compartment"), item.location());
            if (infected.contains(index)) {
                throw item.error(Words.quote(compartments.get(index)) + " is listed twice as infected");
            }
            infected.add(index);
        }
    }

    private List<Parameter> readParameters() {
        Node.Mapping section = section("parameters", Model.MAX_PARAMETERS);
        List<Parameter> parameters = new ArrayList<>();
        Map<String, Set<String>> defaults = new LinkedHashMap<>();
        section.entries().forEach((name, value) -> {
            scope.declare(name, "a parameter", section.locationOf(name));
            scope.define(name, terms.parameter(parameters.size()));
            lines.put(name, section.locationOf(name));
            Parameter parameter = Parameter.number(name, Domain.FINITE.orInfinite(), "", "A parameter of the model.");
            if (!value.isNull()) {
                defaults.put(name, readDefault(name, value, section).names());
            }
            parameters.add(value.isNull() ? parameter : parameter.withDefault(value.asText(name)));
        });
        Dependencies.inOrder(defaults, section::locationOf);
        return List.copyOf(parameters);
    }

    private Formula readDefault(String name, Node value, Node.Mapping section) {
        Formula formula = Formula.parse(value, "the default of " + name);
        for (String read : formula.names()) {
            if (section.entries().containsKey(read)) {
                continue;
            }
            boolean defined = section("define", Model.MAX_DEFINITIONS).entries().containsKey(read);
            throw value.error(
                    defined || scope.declares(read)
                            ? "a default may read only other parameters, and " + Words.quote(read)
                                    + " is not one; move " + Words.cut(name) + " under \"define\""
                            : Words.unknown("name", read, section.entries().keySet()));
        }
        if (formula.isSeasonal()) {
            throw value.error("a parameter cannot vary with time; move " + Words.cut(name) + " under \"define\"");
        }
        return formula;
    }

    /** The period is ordered among the definitions, since it may read them, and those with {@code steps} need it. */
    private Optional<Stated> readDefinitions() {
        Node.Mapping section = section("define", Model.MAX_DEFINITIONS);
        Map<String, Formula> formulas = new LinkedHashMap<>();
        Map<String, Location> places = new HashMap<>();
        section.entries().forEach((name, value) -> scope.declare(name, "a definition", section.locationOf(name)));
        // Formulas can read it as "period", unless the model has its own use for that name.
        String periodName = scope.declares(PERIOD) ? "the period" : PERIOD;
        file.find(PERIOD).ifPresent(value -> {
            formulas.put(periodName, Formula.parse(value, PERIOD));
            places.put(periodName, value.location());
        });
        section.entries().forEach((name, value) -> {
            formulas.put(name, Formula.parse(value, name));
            places.put(name, value.location());
        });
        Optional<Stated> period = Optional.empty();
        boolean awaited = formulas.containsKey(periodName);
        Map<String, Set<String>> reads = new LinkedHashMap<>();
        formulas.forEach((name, formula) -> reads.put(name, formula.names()));
        for (String name : Dependencies.inOrder(reads, places::get)) {
            Formula formula = Objects.requireNonNull(formulas.get(name));
            Location place = Objects.requireNonNull(places.get(name));
            Term term = awaited && formula.isSeasonal() ? terms.time() : scope.resolve(formula, place);
            scope.define(name, term);
            if (name.equals(periodName)) {
                if (term.varies()) {
                    throw place.error("the period may depend on parameters, but not on t or compartments");
                }
                awaited = false;
                scope.setPeriod(term);
                period = Optional.of(new Stated(term, place));
            }
        }
        return period;
    }

    private Flow readFlow(Node node, int number) {
        Node.Mapping flow = node.asMapping("a flow").allowing(List.of("from", "to", "rate", "infection"));
        int from = end(flow, "from");
        int to = end(flow, "to");
        if (from == to) {
            throw flow.error(
                    from == Flow.OUTSIDE
                            ? "a flow needs \"from\", \"to\" or both"
                            : "this flow goes from " + Words.quote(compartments.get(from)) + " to itself");
        }
        Node rate = flow.require("rate", "a flow");
        boolean infection = flow.find("infection")
                .map(mark -> mark.asBoolean("infection"))
                .orElse(infected.contains(to) && !infected.contains(from));
        if (infection && !infected.contains(to)) {
            throw flow.error("a new infection must flow into an infected compartment");
        }
        String ends = from == Flow.OUTSIDE
                ? "into " + compartments.get(to)
                : to == Flow.OUTSIDE
                        ? "out of " + compartments.get(from)
                        : compartments.get(from) + " to " + compartments.get(to);
        Term term = scope.resolve(Formula.parse(rate, "rate"), rate.location());
        return new Flow(from, to, term, infection, "flow " + number + " (" + Words.cut(ends) + ")", rate.location());
    }

    private int end(Node.Mapping flow, String key) {
        return flow.find(key)
                .map(name -> compartment(name.asText(key), name.location()))
                .orElse(Flow.OUTSIDE);
    }

    private List<Stated> readState(String key) {
        Node.Mapping section = section(key, Model.MAX_COMPARTMENTS);
        List<Stated> state = new ArrayList<>(
                Collections.nCopies(compartments.size(), new Stated(terms.constant(0), section.location())));
        section.entries().forEach((name, value) -> {
            int index = compartment(name, section.locationOf(name));
            Term term = scope.resolve(Formula.parse(value, name), value.location());
            if (term.readsState()) {
                throw value.error(key + " cannot depend on compartments; write " + Words.cut(name) + " in parameters");
            }
            state.set(index, new Stated(term, value.location()));
        });
        return List.copyOf(state);
    }

    private int compartment(String name, Location location) {
        int index = compartments.indexOf(name);
        if (index < 0) {
            throw location.error(Words.unknown("compartment", name, compartments));
        }
        return index;
    }

    private List<Node> items(String key, int most) {
        List<Node> items = file.require(key, "a model").asList(key);
        if (items.isEmpty()) {
            throw file.locationOf(key).error(key + " is empty; list at least one");
        }
        requireAtMost(key, items.size(), most);
        return items;
    }

    private Node.Mapping section(String key, int most) {
        Node.Mapping section = file.find(key)
                .map(node -> node.asMapping(key))
                .orElseGet(() -> new Node.Mapping(Map.of(), Map.of(), file.location()));
        requireAtMost(key, section.entries().size(), most);
        return section;
    }

    private void requireAtMost(String key, int count, int most) {
        if (count > most) {
            throw file.locationOf(key)
                    .error(key + " has " + Words.count(count) + " entries, past the limit of " + Words.count(most));
        }
    }
}
