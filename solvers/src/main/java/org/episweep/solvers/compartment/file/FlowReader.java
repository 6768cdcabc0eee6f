package org.episweep.solvers.compartment.file;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;
import org.jspecify.annotations.Nullable;

/** Reads the entries under {@code flows} and {@code events} into the movements that they make. */
final class FlowReader {
    static final List<String> FLOW_KEYS =
            List.of("from", "to", "rate", "per_head", "infection", "into", "stages", "name", "reversible");
    static final List<String> EVENT_KEYS = List.of("at", "every", "from", "to", "share", "amount", "into", "name");

    private final Scope scope;
    private final Terms terms;
    private final Compartments compartments;

    /** For each compartment with stages, the rate per head at which people pass through one stage. */
    private final Map<StateBlock, Term> stageRates = new LinkedHashMap<>();

    /**
     * For each compartment with stages, the first flow that leaves it, whose label and line the moves between stages
     * take.
     */
    private final Map<StateBlock, Flow> firstExits = new HashMap<>();

    /** How a flow or an event spells its size. */
    private record Keys(String kind, String total, String perHead) {}

    FlowReader(Scope scope, Compartments compartments) {
        this.scope = scope;
        this.compartments = compartments;
        terms = scope.terms;
    }

    /** Reads the flows, and adds the moves from each stage to the next. */
    List<Flow> flows(List<Node.Mapping> entries) {
        List<Flow> flows = new ArrayList<>();
        for (int i = 0; i < entries.size(); i++) {
            flows.addAll(read(entries.get(i), i + 1, new Keys("flow", "rate", "per_head")));
        }
        stageRates.forEach((stock, perHead) -> {
            Axis stage = stock.stages().all().get(0);
            Flow exit = Objects.requireNonNull(firstExits.get(stock));
            Term onward = terms.where(terms.apply(Operator.NOT, terms.isAt(stage, stage.size() - 1)), perHead);
            flows.add(new Flow(
                    stock,
                    stock,
                    stock.axes(),
                    false,
                    Map.of(stage, new Flow.ToNext()),
                    terms.spread(terms.times(onward, stock.term(terms)), stock.axes()),
                    Flow.Traits.PLAIN,
                    null,
                    exit.label(),
                    exit.location()));
        });
        return flows;
    }

    Declarations.Event event(Node.Mapping entry, int number) {
        List<Flow> flows = read(entry, number, new Keys("event", "amount", "share"));
        return new Declarations.Event(
                "event " + number,
                scope.constantTerm(entry.require("at", "an event"), "at"),
                entry.find("every").map(every -> scope.constantTerm(every, "every")),
                entry.find("share").isPresent(),
                flows,
                entry.location());
    }

    private List<Flow> read(Node.Mapping entry, int number, Keys keys) {
        String what = (keys.kind().equals("event") ? "an " : "a ") + keys.kind();
        List<StateBlock> sources = compartments.sources(entry);
        StateBlock to = entry.find("to").map(compartments::named).orElse(null);
        boolean perHead = entry.find(keys.perHead()).isPresent();
        if (sources.isEmpty() && to == null) {
            throw entry.error(what + " needs \"from\", \"to\" or both");
        }
        if (perHead == entry.find(keys.total()).isPresent()) {
            throw entry.error(what + " needs \"" + keys.total() + "\" or \"" + keys.perHead() + "\""
                    + (perHead ? ", but not both" : ""));
        }
        if (perHead ? sources.isEmpty() : sources.size() > 1) {
            throw entry.error(
                    perHead
                            ? keys.perHead() + " needs \"from\"; give the " + keys.total() + " instead"
                            : "the " + keys.total() + " could be for all of these compartments or for each; give "
                                    + keys.perHead() + ", or one " + keys.kind() + " for each");
        }
        Node node = entry.require(perHead ? keys.perHead() : keys.total(), what);
        Quantity size = scope.value(node, perHead ? keys.perHead() : keys.total());
        scope.stateLayout.requireUncounted(size.term(), what, node.location());
        Routes routes = new Routes(scope, entry);
        List<Flow> flows = new ArrayList<>();
        for (StateBlock from : sources.isEmpty() ? Collections.<@Nullable StateBlock>singletonList(null) : sources) {
            StateBlock target = to == null && !routes.groups().isEmpty() ? from : to;
            String ends = from == null
                    ? "into " + Objects.requireNonNull(to).name()
                    : target == null
                            ? "out of " + from.name()
                            : target.equals(from) ? "within " + from.name() : from.name() + " to " + target.name();
            Axes groups = channelGroups(entry, from, target, routes);
            Axes lacking = size.missingGroups(perHead && from != null ? groups.without(from.groups()) : groups);
            if (!lacking.isEmpty()) {
                throw node.error(ambiguityMessage(keys, perHead, from, lacking));
            }
            Flow whole = new Flow(
                    from,
                    target,
                    groups,
                    false,
                    Map.of(),
                    size.term(),
                    keys.kind().equals("event") ? Flow.Traits.PLAIN : traits(entry, from, target),
                    entry.find("name")
                            .map(name -> scope.stateLayout.counters.get(name.asText("name")))
                            .orElse(null),
                    keys.kind() + " " + number + " (" + Words.cut(ends) + ")",
                    node.location());
            Term summed = terms.sum(size.term(), size.groups().without(groups));
            for (Routes.Route route : routes.all(from != null && from.equals(target))) {
                scope.stateLayout.requireUncounted(route.weight(), what, entry.location());
                flows.add(withStages(
                        whole,
                        route,
                        terms.times(route.weight(), summed),
                        perHead,
                        entry.find("stages").isPresent()));
            }
        }
        return flows;
    }

    /** The groups along which a flow has separate channels. */
    private static Axes channelGroups(
            Node.Mapping entry, @Nullable StateBlock from, @Nullable StateBlock to, Routes routes) {
        if (from != null && from.equals(to) && routes.groups().isEmpty()) {
            throw entry.error("this flow goes from " + Words.quote(from.name()) + " to itself");
        }
        Axes target = to == null ? Axes.NONE : to.groups();
        if (to != null && !routes.groups().without(target).isEmpty()) {
            throw entry.locationOf("into")
                    .error("into moves people along "
                            + Words.list(routes.groups().without(target).names()) + ", but " + to.name()
                            + " is not split by that");
        }
        return target.without(routes.labelled()).with(from == null ? Axes.NONE : from.groups());
    }

    /**
     * The message for a rate that lacks some of its flow's groups, and so could be for all of them together or for
     * each.
     */
    private static String ambiguityMessage(Keys keys, boolean perHead, @Nullable StateBlock from, Axes lacking) {
        String key = perHead ? keys.perHead() : keys.total();
        boolean ofSource = from != null && from.groups().has(lacking.all().get(0));
        return "the " + key + " does not vary by " + Words.list(lacking.names())
                + ", so it could be for all of them together or for each; write each(...) for the same in each, multiply by shares, or "
                + (ofSource ? "give " + keys.perHead() : "name one label with \"into\"");
    }

    /**
     * Reads {@code infection} and {@code reversible}. By default, a flow is a new infection if it enters the infected
     * compartments from outside them.
     */
    private Flow.Traits traits(Node.Mapping entry, @Nullable StateBlock from, @Nullable StateBlock to) {
        boolean infection = entry.find("infection")
                .map(mark -> mark.asBoolean("infection"))
                .orElse(compartments.isInfected(to) && !compartments.isInfected(from));
        if (infection && !compartments.isInfected(to)) {
            throw entry.error("a new infection must flow into an infected compartment;"
                    + " add this flow's compartment to infected, or remove \"infection: true\"");
        }
        return new Flow.Traits(
                infection,
                entry.find("reversible")
                        .map(mark -> mark.asBoolean("reversible"))
                        .orElse(false));
    }

    /**
     * Builds the flow for one route, allowing for the stages of its source and its target.
     *
     * @param size the rate or amount along this route
     * @param endsWait whether the flow has {@code stages}, and so takes people only from the last stage
     */
    private Flow withStages(Flow whole, Routes.Route route, Term size, boolean isPerHead, boolean endsWait) {
        StateBlock from = whole.from();
        StateBlock to = whole.to();
        Map<Axis, Flow.Move> moves = new LinkedHashMap<>(route.moves());
        if (to != null && !to.stages().isEmpty() && (endsWait || !to.equals(from))) {
            moves.put(to.stages().all().get(0), new Flow.ToLabel(0));
        }
        Optional<Term> perHead = isPerHead || from == null
                ? Optional.of(size)
                : endsWait || !from.stages().isEmpty() ? divideBySource(size, from, new HashMap<>()) : Optional.empty();
        if (endsWait && perHead.isEmpty()) {
            throw whole.location()
                    .error("with stages, the rate of " + whole.label()
                            + " must be proportional to its compartment; give per_head");
        }
        Axes axes = whole.axes();
        boolean last = false;
        Term rate = isPerHead && from != null ? terms.times(size, from.term(terms)) : size;
        if (from != null && !from.stages().isEmpty()) {
            Axis stage = from.stages().all().get(0);
            Term people = from.term(terms);
            last = endsWait;
            if (endsWait) {
                Term stageRate = terms.times(terms.constant(stage.size()), perHead.orElseThrow());
                stageRates.merge(from, terms.sum(stageRate, axes.without(from.groups())), terms::plus);
                firstExits.putIfAbsent(from, whole);
                rate = terms.times(
                        stageRate, terms.sum(terms.where(terms.isAt(stage, stage.size() - 1), people), from.stages()));
            } else {
                axes = axes.with(from.stages());
                rate = perHead.map(each -> terms.times(each, people))
                        .orElseGet(() -> terms.times(size, stageShare(from)));
            }
        }
        return new Flow(
                from,
                to,
                axes,
                last,
                moves,
                terms.spread(rate, axes),
                whole.traits(),
                whole.counter(),
                whole.label(),
                whole.location());
    }

    /**
     * Each stage's share of its compartment. An empty compartment counts as all first stage, so that the checks still
     * see a rate that fails to vanish with it.
     */
    private Term stageShare(StateBlock from) {
        return terms.apply(
                Operator.IF,
                from.total(terms),
                terms.share(from.term(terms), from.total(terms)),
                terms.isAt(from.stages().all().get(0), 0));
    }

    /**
     * Divides a rate by its source compartment symbolically. The result is empty if the compartment is not a factor of
     * the rate.
     */
    private Optional<Term> divideBySource(Term rate, StateBlock from, Map<Term, Optional<Term>> known) {
        if (rate.equals(from.total(terms)) || rate.isConstant(0)) {
            return Optional.of(terms.constant(rate.isConstant(0) ? 0 : 1));
        }
        if (!rate.readsState() || known.containsKey(rate)) {
            return known.getOrDefault(rate, Optional.empty());
        }
        boolean linear = rate.is(Operator.ADD)
                || rate.is(Operator.SUBTRACT)
                || rate.is(Operator.NEGATE)
                || (rate.kind() == Term.Kind.SUM
                        && rate.along().without(from.axes()).equals(rate.along()));
        List<List<Integer>> divisibleParts = linear
                ? List.of(IntStream.range(0, rate.parts().size()).boxed().toList())
                : rate.is(Operator.IF)
                        ? List.of(List.of(1, 2))
                        : rate.is(Operator.DIVIDE)
                                ? List.of(List.of(0))
                                : rate.is(Operator.MULTIPLY) ? List.of(List.of(1), List.of(0)) : List.of();
        Optional<Term> found = divisibleParts.stream()
                .filter(way -> way.stream()
                        .allMatch(part ->
                                divideBySource(rate.part(part), from, known).isPresent()))
                .findFirst()
                .map(way -> terms.withParts(
                        rate,
                        IntStream.range(0, rate.parts().size())
                                .mapToObj(part -> way.contains(part)
                                        ? divideBySource(rate.part(part), from, known)
                                                .orElseThrow()
                                        : rate.part(part))
                                .toList()));
        known.put(rate, found);
        return found;
    }
}
