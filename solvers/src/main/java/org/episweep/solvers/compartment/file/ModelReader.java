package org.episweep.solvers.compartment.file;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.capability.Readout;
import org.episweep.solvers.compartment.file.Declarations.LocatedTerm;
import org.episweep.solvers.compartment.file.Declarations.NamedTerm;
import org.episweep.solvers.formula.CellName;
import org.episweep.solvers.formula.Dependencies;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;

/** Reads one variant of a model file into {@link Declarations}. */
public final class ModelReader {
    private static final int MAX_FLOWS = 5_000;
    private static final int MAX_DEFINITIONS = 5_000;
    private static final int MAX_OBSERVED = 500;
    private static final String PERIOD = "period";

    private final ModelFile model;
    private final Node.Mapping file;
    private final Variant variant;
    private final Terms terms;
    private final ParameterLayout parameters;
    private final Scope scope;
    private final List<Node.Mapping> flowEntries;
    private final List<Node.Mapping> eventEntries;
    private final Compartments compartments;
    private final Map<String, StateBlock> switchStates = new LinkedHashMap<>();
    private final NoiseReader noise;
    private final StateBlock infections;
    private Optional<LocatedTerm> period = Optional.empty();

    /** Declares every name in the file, and lays out the state vector. */
    private ModelReader(ModelFile model, Variant variant, Terms terms, Map<String, Axes> switchGroups) {
        this.model = model;
        this.variant = variant;
        this.terms = terms;
        file = model.document;
        parameters = new ParameterLayout(model, variant);
        scope = new Scope(
                terms,
                model.groups(),
                variant.extent() == Variant.Extent.AT_ONE_TIME
                        ? terms.parameter(parameters.stoppedTimeIndex(), Axes.NONE)
                        : terms.time(),
                new StateLayout(terms));
        flowEntries = Sections.items(file, "flows", MAX_FLOWS).stream()
                .map(node -> node.asMapping("a flow").allowing(FlowReader.FLOW_KEYS))
                .toList();
        eventEntries = file
                .find("events")
                .filter(events -> !events.asList("events").isEmpty())
                .map(events -> Sections.items(file, "events", MAX_FLOWS))
                .orElse(List.of())
                .stream()
                .map(node -> node.asMapping("an event").allowing(FlowReader.EVENT_KEYS))
                .toList();
        Map<String, Integer> stages = new HashMap<>();
        Iterator<Integer> counts = variant.stages().iterator();
        forEachStagedFlow((from, node) -> stages.put(from, counts.hasNext() ? counts.next() : 1));
        compartments = new Compartments(file, scope, stages);
        declare("groups", NameKind.GROUP);
        declare("parameters", NameKind.PARAMETER);
        declare("define", NameKind.DEFINITION);
        declare("switches", NameKind.SWITCH);
        for (String name : section("switches").entries().keySet()) {
            Axes groups = switchGroups.getOrDefault(name, Axes.NONE);
            if (variant.extent().isWhole()) {
                switchStates.put(name, scope.stateLayout.allocate(name, groups));
            }
            scope.define(
                    name,
                    Quantity.of(
                            Optional.ofNullable(switchStates.get(name))
                                    .map(state -> state.term(terms))
                                    .orElseGet(() -> terms.constant(0)),
                            groups));
        }
        noise = new NoiseReader(file, scope, variant.extent() == Variant.Extent.WITH_NOISE);
        declareCounters();
        infections = scope.stateLayout.allocate("infections", Axes.NONE);
        declare("series", NameKind.SERIES);
        if (model.readouts() == null) {
            declare("outputs", NameKind.OUTPUT);
        }
        for (String name : model.extraNumbers()) {
            scope.declare(name, NameKind.PARAMETER, model.location());
            scope.define(name, parameters.meaning(name, scope));
        }
    }

    /** Reads one variant, or throws an {@link InputException} at the line of a mistake. */
    public static Declarations read(ModelFile model, Variant variant, Terms terms) {
        // A switch varies by the groups of its conditions, which may read other switches, so trial readings find those
        // groups first.
        Map<String, Axes> groups = Map.of();
        for (int round = 0;
                round < 3
                        && model.document.find("switches").isPresent()
                        && !model.groups().all().isEmpty();
                round++) {
            groups = new ModelReader(model, variant, new Terms(model.location()), groups).switchGroups();
        }
        return new ModelReader(model, variant, terms, groups).read();
    }

    private Declarations read() {
        Consumer<InputException> refusal = mistake -> {
            throw mistake;
        };
        readDefinitions(Map.of(), refusal);
        Map<String, Quantity> whileSettling = SettleSection.meanings(model.settleEntries(), scope);
        if (variant.extent() == Variant.Extent.SETTLING) {
            readDefinitions(whileSettling, refusal);
        }
        FlowReader reader = new FlowReader(scope, compartments);
        List<Flow> flows = reader.flows(flowEntries);
        if (flows.stream().noneMatch(Flow::infection)) {
            throw file.locationOf("flows")
                    .error(
                            "no flow is a new infection; add one into an infected compartment from one that is not, or mark one with \"infection: true\"");
        }
        List<Declarations.Staging> stages = new ArrayList<>();
        forEachStagedFlow((from, node) ->
                stages.add(new Declarations.Staging(from, scope.constantTerm(node, "stages"), node.location())));
        List<Declarations.Event> events = IntStream.range(
                        0, variant.extent() == Variant.Extent.AT_ONE_TIME ? 0 : eventEntries.size())
                .mapToObj(i -> reader.event(eventEntries.get(i), i + 1))
                .filter(event -> variant.extent() != Variant.Extent.SETTLING
                        || (event.every().isPresent()
                                && !event.flows().stream()
                                        .allMatch(flow -> flow.rate().isZero())))
                .toList();
        List<Declarations.Switch> switches =
                switchStates.values().stream().map(this::readSwitch).toList();
        Optional<LocatedTerm> start =
                file.find("start").map(node -> new LocatedTerm(scope.constantTerm(node, "start"), node.location()));
        List<LocatedTerm> initial = readState("initial");
        List<LocatedTerm> diseaseFree = readState("disease_free");
        Declarations.Reporting reporting = readReporting();
        return new Declarations(
                parameters,
                compartments.all(),
                compartments.infected(),
                period,
                start,
                flows,
                stages,
                events,
                switches,
                noise.read(),
                scope.curves.curveTimes(),
                initial,
                diseaseFree,
                reporting,
                scope.kinds(),
                scope.warnings());
    }

    /** Calls the action with the source compartment and the {@code stages} node of each flow that has stages. */
    private void forEachStagedFlow(BiConsumer<String, Node> action) {
        for (Node.Mapping flow : flowEntries) {
            flow.find("stages")
                    .ifPresent(stages -> Sections.oneOrMore(flow.require("from", "a flow with stages"))
                            .forEach(from -> action.accept(from.asText("from"), stages)));
        }
    }

    private void declare(String key, NameKind kind) {
        section(key)
                .entries()
                .keySet()
                .forEach(name -> scope.declare(name, kind, section(key).locationOf(name)));
    }

    /**
     * Declares a count for each flow name. Flows that share a name are counted by the groups that they have in common.
     */
    private void declareCounters() {
        Map<String, Axes> counted = new LinkedHashMap<>();
        Stream.concat(flowEntries.stream(), eventEntries.stream())
                .forEach(entry -> entry.find("name").ifPresent(node -> {
                    String name = node.asText("name");
                    if (!counted.containsKey(name)) {
                        scope.declare(name, NameKind.FLOW, node.location());
                    }
                    List<StateBlock> ends = entry.find("from").isPresent()
                            ? compartments.sources(entry)
                            : entry.find("to").map(compartments::named).stream().toList();
                    counted.putIfAbsent(name, model.groups().all());
                    ends.forEach(end -> counted.merge(name, end.groups(), (some, others) -> some.only(others::has)));
                }));
        counted.forEach((name, groups) -> {
            StateBlock counter = scope.stateLayout.allocate(name, groups);
            scope.stateLayout.counters.put(name, counter);
            scope.define(name, Quantity.people(counter.term(terms), groups));
        });
    }

    /**
     * Resolves the parameters, the definitions and the period, each after the names that it reads. The period is
     * ordered among them because it may read definitions, and curves need it.
     *
     * @param changed the parameters that mean something other than the point's value
     */
    private void readDefinitions(Map<String, Quantity> changed, Consumer<InputException> mistakes) {
        Map<String, Node> nodes = new LinkedHashMap<>();
        // Formulas read the period as "period", unless the model has its own use for that name.
        String periodName = scope.kinds().containsKey(PERIOD) ? "the period" : PERIOD;
        file.find(PERIOD).ifPresent(value -> nodes.put(periodName, value));
        nodes.putAll(model.parameterSection().entries());
        nodes.putAll(section("define").entries());
        Map<String, Set<String>> reads = new LinkedHashMap<>();
        nodes.forEach((name, node) -> reads.put(
                name,
                model.parameterSection().entries().containsKey(name)
                        ? model.reads(name)
                        : Formula.parse(node, name).names()));
        for (String name : Dependencies.inOrder(
                reads, each -> Objects.requireNonNull(nodes.get(each)).location())) {
            Node node = Objects.requireNonNull(nodes.get(name));
            try {
                scope.define(
                        name,
                        model.parameterSection().entries().containsKey(name)
                                ? changed.getOrDefault(name, parameters.meaning(name, scope))
                                : scope.resolve(Formula.parse(node, name), node.location()));
                if (name.equals(periodName)) {
                    period = Optional.of(new LocatedTerm(scope.constantTerm(node, "the period"), node.location()));
                    scope.curves.setPeriod(period.get().term());
                }
            } catch (InputException mistake) {
                mistakes.accept(mistake);
            }
        }
    }

    /**
     * Finds the groups that each switch varies by. Mistakes are left for the final reading, since one here may arise
     * only because a switch lacks its groups so far.
     */
    private Map<String, Axes> switchGroups() {
        readDefinitions(Map.of(), mistake -> {});
        Map<String, Axes> groups = new HashMap<>();
        section("switches")
                .entries()
                .forEach((name, node) -> node.asMapping("a switch").entries().forEach((key, value) -> {
                    try {
                        groups.merge(name, scope.value(value, key).groups(), Axes::with);
                    } catch (InputException mistake) {
                        groups.putIfAbsent(name, Axes.NONE);
                    }
                }));
        return groups;
    }

    private Declarations.Switch readSwitch(StateBlock state) {
        Node.Mapping entry = section("switches")
                .require(state.name(), "switches")
                .asMapping("a switch")
                .allowing(List.of("starts", "ends", "lasts"));
        entry.require("starts", "a switch");
        BiFunction<String, Double, Term> part = (key, absent) -> {
            Term term =
                    entry.find(key).map(node -> scope.value(node, key).term()).orElseGet(() -> terms.constant(absent));
            scope.stateLayout.requireSpans(term, "a switch", entry.locationOf(key));
            return terms.spread(
                    key.equals("lasts") || term.isTest()
                            ? term
                            : terms.apply(Operator.UNEQUAL, term, terms.constant(0)),
                    state.axes());
        };
        return new Declarations.Switch(
                state,
                part.apply("starts", 0.0),
                part.apply("ends", 0.0),
                part.apply("lasts", Double.POSITIVE_INFINITY),
                entry.location());
    }

    /** Reads {@code initial} or {@code disease_free}, in which a compartment that is left out is 0. */
    private List<LocatedTerm> readState(String key) {
        if (file.find(key).isEmpty()) {
            return List.of();
        }
        Node.Mapping section = Sections.of(file, key, Compartments.MAX_COUNT);
        Map<StateBlock, LocatedTerm> state = new LinkedHashMap<>();
        compartments
                .all()
                .forEach(stock -> state.put(
                        stock, new LocatedTerm(terms.spread(terms.constant(0), stock.groups()), section.location())));
        section.entries().forEach((name, node) -> {
            StateBlock stock = compartments.named(name, section.locationOf(name));
            Quantity value = scope.value(node, name);
            if (value.term().readsState()) {
                throw node.error(key + " cannot depend on compartments; write " + Words.cut(name) + " in parameters");
            }
            if (!value.missingGroups(stock.groups()).isEmpty()) {
                Axis group = value.missingGroups(stock.groups()).all().get(0);
                throw node.error(key + " " + name + " does not vary by " + group.name()
                        + ", so it could be the number in all or in each; write each(x) for x in each, or pick a label as in x * ("
                        + group.name() + " = \""
                        + Words.cut(model.groups().labels(group).all().get(0)) + "\")");
            }
            if (!value.groups().without(stock.groups()).isEmpty()) {
                throw node.error(key + " " + name + " is " + value.inWords() + ", but " + name + " is not split by "
                        + Words.list(value.groups().without(stock.groups()).names()) + "; sum over that");
            }
            state.put(stock, new LocatedTerm(terms.spread(value.term(), stock.groups()), node.location()));
        });
        return List.copyOf(state.values());
    }

    /** Reads the series and the outputs. */
    private Declarations.Reporting readReporting() {
        scope.beginReporting();
        ModelFile.Readouts readouts = model.readouts();
        boolean hasReadouts = readouts != null && variant.extent().isWhole();
        if (readouts != null && hasReadouts && !readouts.keepsOutputs()) {
            readSeriesOf(readouts.formulas());
            return reporting(List.of(), List.of(), resolve(readouts.formulas()));
        }
        StateLayout layout = scope.stateLayout;
        List<NamedTerm> series = readNamedFormulas("series", name -> true, (value, node) -> {});
        List<Term> resolved = readouts != null && hasReadouts ? resolve(readouts.formulas()) : List.of();
        if (readouts != null) {
            // An output may have the name of a number that a read-out takes from the sweep.
            readouts.extraNames().forEach(scope::forget);
            declare("outputs", NameKind.OUTPUT);
        }
        layout.beginSummarising();
        List<NamedTerm> outputs = readNamedFormulas("outputs", name -> true, (value, node) -> {
            if (!layout.isSummarised(value.term())) {
                throw node.error("an output is one number for a whole run, or one for each group;"
                        + " reduce this formula to one with final, value_at, peak,"
                        + " peak_time, lowest, integral, first_time, last_time or episodes");
            }
        });
        return reporting(series, outputs, resolved);
    }

    private Declarations.Reporting reporting(List<NamedTerm> series, List<NamedTerm> outputs, List<Term> readouts) {
        StateLayout layout = scope.stateLayout;
        return new Declarations.Reporting(
                List.copyOf(layout.counters.values()),
                infections,
                List.copyOf(layout.windows),
                series,
                List.copyOf(layout.summaries),
                outputs,
                readouts,
                layout.size());
    }

    /** Reads the series that some read-outs use, and no others, which then cost nothing. */
    private void readSeriesOf(List<Readout> readouts) {
        Map<String, Node> series = section("series").entries();
        Set<String> used = new HashSet<>();
        Deque<Formula> unread =
                new ArrayDeque<>(readouts.stream().map(Readout::formula).toList());
        while (!unread.isEmpty()) {
            for (String name : unread.removeFirst().names()) {
                if (series.containsKey(name) && used.add(name)) {
                    unread.add(Formula.parse(series.get(name), name));
                }
            }
        }
        var unused = readNamedFormulas("series", used::contains, (value, node) -> {});
    }

    /** Resolves read-outs as series are resolved. */
    private List<Term> resolve(List<Readout> readouts) {
        return readouts.stream()
                .map(readout -> scope.resolveNonMatrix(readout.formula(), readout.location()))
                .map(value -> terms.spread(value.term(), value.groups()))
                .toList();
    }

    /** Reads the wanted formulas of a section, each after those that it reads, and returns them in the file's order. */
    private List<NamedTerm> readNamedFormulas(String key, Predicate<String> wanted, BiConsumer<Quantity, Node> check) {
        Node.Mapping section = Sections.of(file, key, MAX_OBSERVED);
        Map<String, Set<String>> reads = new LinkedHashMap<>();
        section.entries().forEach((name, node) -> {
            if (variant.extent().isWhole() && wanted.test(name)) {
                reads.put(
                        name,
                        Formula.parse(node, name).names().stream()
                                .map(CellName::valueOf)
                                .collect(Collectors.toCollection(LinkedHashSet::new)));
            }
        });
        Map<String, NamedTerm> shown = new HashMap<>();
        for (String name : Dependencies.inOrder(reads, section::locationOf)) {
            Node node = section.require(name, key);
            Quantity value = scope.value(node, name);
            check.accept(value, node);
            scope.define(name, value);
            shown.put(name, new NamedTerm(name, terms.spread(value.term(), value.groups())));
        }
        return reads.keySet().stream().map(shown::get).toList();
    }

    private Node.Mapping section(String key) {
        return Sections.of(file, key, MAX_DEFINITIONS);
    }
}
