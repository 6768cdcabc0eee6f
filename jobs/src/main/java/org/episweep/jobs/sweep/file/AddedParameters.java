package org.episweep.jobs.sweep.file;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.Solver;
import org.episweep.solvers.capability.AdvisingSolver;

/**
 * Decides who owns a name that a solver gained as a parameter after its first release. For example, a household sweep may
 * have {@code coverage: 0.3} and {@code community_rate: 0.5 * (1 - coverage)}. That sweep vaccinates by its own formula, and the
 * solver must not vaccinate a second time.
 */
public final class AddedParameters {
    /** A name in a formula, but not the stem of a file's name. */
    private static final Pattern NAME = Pattern.compile("(?<![\\w.])[A-Za-z_]\\w*+(?!\\.\\w)");

    private AddedParameters() {}

    static List<Parameter> of(Solver solver) {
        return solver instanceof AdvisingSolver advising ? advising.addedParameters() : List.of();
    }

    /**
     * Whether the sweep's formulas already carry one of the added names to an older parameter, to the data or to a search. If
     * the sweep also gives an added name that no formula reads, that one can only be meant for the solver, and then they all are.
     */
    static boolean areTheSweepsOwn(List<Solver> solvers, Node.Mapping document, Consumer<String> warnings) {
        Set<String> added = new LinkedHashSet<>();
        Set<String> reached = new HashSet<>();
        for (Solver solver : solvers) {
            solver.descriptor()
                    .parameters()
                    .forEach(each -> (of(solver).contains(each) ? added : reached).add(each.name()));
        }
        if (added.isEmpty()) {
            return false;
        }
        Map<String, Node> given = new LinkedHashMap<>(entries(document, "parameters"));
        given.putAll(entries(document, "optimize", "over"));
        given.putAll(entries(document, "posterior", "priors"));
        find(document, "solve", "for")
                .filter(Node.Scalar.class::isInstance)
                .ifPresent(unknown -> given.put(
                        unknown.asText("for"),
                        find(document, "solve", "between").orElse(unknown)));
        Set<String> read = new HashSet<>(reached);
        Stream.of(
                        find(document, "data", "observe"),
                        find(document, "solve", "until"),
                        find(document, "optimize", "minimize"),
                        find(document, "optimize", "maximize"))
                .flatMap(Optional::stream)
                .flatMap(AddedParameters::namesIn)
                .forEach(reached::add);
        for (Deque<String> waiting = new ArrayDeque<>(reached); !waiting.isEmpty(); ) {
            Stream.ofNullable(given.get(waiting.pop()))
                    .flatMap(AddedParameters::namesIn)
                    .filter(reached::add)
                    .forEach(waiting::add);
        }
        read.addAll(reached);
        Stream.concat(given.values().stream(), document.find("where").stream())
                .flatMap(AddedParameters::namesIn)
                .forEach(read::add);
        List<String> own = added.stream().filter(reached::contains).toList();
        if (own.isEmpty()
                || find(document, "data", "conditions").isPresent()
                || added.stream().anyMatch(name -> given.containsKey(name) && !read.contains(name))) {
            return false;
        }
        Parameter example = solvers.stream()
                .flatMap(solver -> of(solver).stream())
                .filter(each -> !read.contains(each.name()))
                .reduce((first, later) -> later)
                .orElse(null);
        warnings.accept(document.locationOf("parameters") + ": this sweep uses " + Words.list(own)
                + " in its own way, so the solver does not read " + Words.list(added)
                + "; rename yours to silence this"
                + (example == null
                        ? ""
                        : ", or add \"" + example.name() + ": " + example.defaultValue()
                                + "\" under parameters to have the solver read them too"));
        return true;
    }

    /**
     * Warns when only columns give the added names. Such a column sets the parameter, but an older program may have meant it as a
     * label, beside rates that already allow for it. A column for a text parameter is no such risk, since other texts are refused.
     */
    public static void warnOfColumns(
            SolverSet solvers, Node.Mapping document, Collection<String> columns, Consumer<String> warnings) {
        List<Parameter> added = solvers.members().stream()
                .filter(member -> member.leftAtDefault().isEmpty())
                .flatMap(member -> member.addedParameters().stream())
                .toList();
        List<String> names = added.stream().map(Parameter::name).distinct().toList();
        List<String> doubtful = names.stream().filter(columns::contains).toList();
        if (doubtful.isEmpty() || names.stream().anyMatch(entries(document, "parameters")::containsKey)) {
            return;
        }
        added.stream()
                .filter(each -> each.type() == ValueType.TEXT && !columns.contains(each.name()))
                .findFirst()
                .ifPresent(text -> warnings.accept("the solver takes " + Words.list(doubtful)
                        + " from your columns; rename any that is only a label, or also give " + text.name()
                        + " the value " + text.defaultValue() + " to silence this"));
    }

    /** The node at a path of keys. A part of the wrong kind counts as missing, since its own reader will report it. */
    private static Optional<Node> find(Node document, String... path) {
        Optional<Node> node = Optional.of(document);
        for (String key : path) {
            node = node.flatMap(each -> each instanceof Node.Mapping mapping ? mapping.find(key) : Optional.empty());
        }
        return node;
    }

    private static Map<String, Node> entries(Node document, String... path) {
        return find(document, path).orElse(null) instanceof Node.Mapping mapping ? mapping.entries() : Map.of();
    }

    private static Stream<String> namesIn(Node node) {
        if (node instanceof Node.Scalar scalar) {
            return NAME.matcher(scalar.text()).results().map(MatchResult::group);
        }
        return (node instanceof Node.Mapping mapping ? mapping.entries().values() : node.asList("a value"))
                .stream().flatMap(AddedParameters::namesIn);
    }
}
