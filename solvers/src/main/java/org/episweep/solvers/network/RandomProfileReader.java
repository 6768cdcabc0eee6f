package org.episweep.solvers.network;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.numerics.Distribution;

/** Reads one model of a random profile, and reports each mistake at its line. */
final class RandomProfileReader {
    private static final int MOST_NAMES = 500;
    private static final List<String> KEYS = List.of("parameters", "draw", "rate", "horizon");
    private static final Node.Mapping EMPTY = new Node.Mapping(Map.of(), Map.of(), Location.of("model"));

    private final Set<String> parameterNames = new LinkedHashSet<>();
    private final Set<String> drawNames = new LinkedHashSet<>();

    RandomProfile read(Node node) {
        Node.Mapping model = node.asMapping("the model").allowing(KEYS);
        Node.Mapping defaults = section(model, "parameters");
        Node.Mapping drawn = section(model, "draw");
        declare(defaults, parameterNames);
        declare(drawn, drawNames);
        checkColumns(defaults);
        List<Parameter> parameters = parameters(defaults);
        Set<String> known = new LinkedHashSet<>(parameterNames);
        List<Draw> draws = new ArrayList<>();
        drawn.entries().forEach((name, value) -> {
            draws.add(draw(name, value, known));
            known.add(name);
        });
        known.add(RandomProfile.TIME);
        Formula rate = formula(model.require("rate", "the model"), "rate", known, "");
        return new RandomProfile(parameters, draws, rate, horizon(model.require("horizon", "the model")));
    }

    private static Node.Mapping section(Node.Mapping model, String key) {
        Node.Mapping section = model.find(key).map(node -> node.asMapping(key)).orElse(EMPTY);
        if (section.entries().size() > MOST_NAMES) {
            throw model.locationOf(key)
                    .error(key + " has " + Words.count(section.entries().size(), "name") + "; the limit is "
                            + MOST_NAMES);
        }
        return section;
    }

    private void declare(Node.Mapping section, Set<String> names) {
        for (String name : section.entries().keySet()) {
            Location place = section.locationOf(name);
            if (name.equals(RandomProfile.TIME)) {
                throw place.error("\"t\" is the time since infection; choose another name");
            }
            if (!Formula.isName(name)) {
                throw place.error(Words.quote(name) + " cannot be used in a formula; a name has letters, digits and"
                        + " underscores, starts with a letter, and is not a word such as pi, inf or and");
            }
            if (parameterNames.contains(name)) {
                throw place.error(Words.quote(name) + " is both a parameter and a draw; rename one");
            }
            names.add(name);
        }
    }

    /** A parameter becomes a column of the results, where SQL takes no notice of case. */
    private void checkColumns(Node.Mapping defaults) {
        SolverDescriptor shared = NetworkRandomSolver.shared().build();
        Map<String, String> columns = new HashMap<>();
        List.of("point_id", "status", "message").forEach(name -> columns.put(name, name));
        shared.parameters().forEach(parameter -> columns.put(parameter.name(), parameter.name()));
        shared.outputs().forEach(output -> columns.put(output.name(), output.name()));
        for (String name : parameterNames) {
            String other = columns.put(name.toLowerCase(Locale.ROOT), name);
            if (other != null) {
                throw defaults.locationOf(name)
                        .error("the parameter " + Words.quote(name) + " would clash with the column "
                                + Words.quote(other) + " in the results; rename it");
            }
        }
    }

    private List<Parameter> parameters(Node.Mapping defaults) {
        List<Parameter> parameters = new ArrayList<>();
        Map<String, Set<String>> reads = new LinkedHashMap<>();
        defaults.entries().forEach((name, node) -> {
            Parameter parameter = Parameter.number(name, Domain.FINITE, "", "A parameter of the model");
            if (node.isNull()) {
                parameters.add(parameter);
                return;
            }
            Formula formula = formula(node, name, parameterNames, "other parameters");
            checkLiteral(parameter, formula, node);
            reads.put(name, formula.names());
            parameters.add(parameter.withDefault(node.asText(name)));
        });
        reads.keySet().forEach(name -> {
            if (reaches(name, name, reads, new HashSet<>())) {
                throw defaults.locationOf(name).error("the default of " + Words.quote(name) + " depends on itself");
            }
        });
        return parameters;
    }

    private static boolean reaches(String from, String target, Map<String, Set<String>> reads, Set<String> seen) {
        for (String name : reads.getOrDefault(from, Set.of())) {
            if (name.equals(target) || (seen.add(name) && reaches(name, target, reads, seen))) {
                return true;
            }
        }
        return false;
    }

    private Draw draw(String name, Node node, Set<String> known) {
        if (!(node instanceof Node.Mapping mapping)) {
            throw node.mismatch(name, "a distribution, such as {distribution: exponential, mean: 2}");
        }
        Distribution distribution = Distribution.of(mapping);
        List<Formula> arguments = distribution.keys().stream()
                .map(key -> formula(
                        mapping.require(key, name),
                        "the " + key + " of " + name,
                        known,
                        "parameters and the draws above it"))
                .toList();
        if (arguments.stream().allMatch(argument -> argument.names().isEmpty())) {
            distribution
                    .problem(arguments.stream()
                            .mapToDouble(RandomProfileReader::value)
                            .toArray())
                    .ifPresent(problem -> {
                        throw node.error(problem);
                    });
        }
        return new Draw(name, distribution, arguments);
    }

    private Formula horizon(Node node) {
        Formula horizon = formula(node, "horizon", parameterNames, "parameters");
        checkLiteral(RandomProfile.HORIZON, horizon, node);
        return horizon;
    }

    private Formula formula(Node node, String what, Collection<String> known, String allowed) {
        Formula formula = Formula.parse(node, what);
        if (formula.isSeasonal()) {
            throw node.error("steps and interpolate need a period, which a profile does not have; use if(t < a, b, c)");
        }
        for (String name : formula.names()) {
            if (!known.contains(name)) {
                throw node.error(
                        drawNames.contains(name) || name.equals(RandomProfile.TIME)
                                ? Words.cut(what) + " cannot use " + Words.quote(name) + "; it may use only " + allowed
                                : Words.unknown("name", name, known));
            }
        }
        return formula;
    }

    private static void checkLiteral(Parameter parameter, Formula formula, Node node) {
        if (formula.names().isEmpty()) {
            parameter.problem(value(formula)).ifPresent(problem -> {
                throw node.error(problem);
            });
        }
    }

    private static double value(Formula literal) {
        return literal.bind(name -> -1).at(new double[0]);
    }
}
