package org.episweep.solvers.network;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Dependencies;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Spellings;
import org.episweep.solvers.network.sampled.ProfileSampler;
import org.episweep.solvers.network.sampled.RandomValue;
import org.episweep.solvers.numerics.distribution.DistributionFamily;

/** Reads one model of a random profile, and reports each mistake at its line. */
final class RandomProfileReader {
    private static final int MAX_NAMES = 500;
    private static final List<String> KEYS = List.of("parameters", "draw", "rate", "horizon");
    private static final Node.Mapping EMPTY = new Node.Mapping(Map.of(), Map.of(), Location.of("model"));

    private final Set<String> parameterNames = new LinkedHashSet<>();
    private final Set<String> drawNames = new LinkedHashSet<>();

    RandomProfile read(Node node) {
        Node.Mapping model = node.asMapping("the model").allowing(KEYS);
        Node.Mapping defaults = section(model, "parameters");
        Node.Mapping drawn = section(model, "draw");
        declareNames(defaults, parameterNames);
        declareNames(drawn, drawNames);

        List<Parameter> parameters = parameters(defaults);
        Set<String> known = new LinkedHashSet<>(parameterNames);
        List<RandomValue> draws = new ArrayList<>();
        drawn.entries().forEach((name, value) -> {
            draws.add(draw(name, value, known));
            known.add(name);
        });
        known.add(Formula.TIME);
        Formula rate = formula(model.require("rate", "the model"), "rate", known, "");
        return new RandomProfile(parameters, draws, rate, horizon(model.require("horizon", "the model")));
    }

    /** Returns the mapping under a key, which is empty if the key is missing, and refuses one with too many names. */
    private static Node.Mapping section(Node.Mapping model, String key) {
        Node.Mapping section = model.find(key).map(node -> node.asMapping(key)).orElse(EMPTY);
        if (section.entries().size() > MAX_NAMES) {
            throw model.locationOf(key)
                    .error(key + " has " + Words.count(section.entries().size(), "name") + "; the limit is "
                            + MAX_NAMES);
        }
        return section;
    }

    /** Adds a section's names to a set, and refuses a name that a formula cannot use or that is taken. */
    private void declareNames(Node.Mapping section, Set<String> names) {
        for (String name : section.entries().keySet()) {
            Location place = section.locationOf(name);
            if (name.equals(Formula.TIME)) {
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

    /** Reads the parameters with their defaults, and refuses defaults that depend on each other in a circle. */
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
            checkIfConstant(parameter, formula, node);
            reads.put(name, formula.names());
            parameters.add(parameter.withDefault(
                    Formula.parse(node, name).equals(formula) ? node.asText(name) : formula.toString()));
        });
        Dependencies.inOrder(reads, defaults::locationOf);
        return parameters;
    }

    /** Reads one random value's distribution, whose arguments may use the known names. */
    private RandomValue draw(String name, Node node, Set<String> known) {
        if (!(node instanceof Node.Mapping mapping)) {
            throw node.mismatch(name, "a distribution, such as {distribution: exponential, mean: 2}");
        }
        DistributionFamily distribution = DistributionFamily.of(mapping);
        List<Formula> arguments = distribution.arguments(mapping).entrySet().stream()
                .map(argument -> formula(
                        argument.getValue(),
                        "the " + argument.getKey() + " of " + name,
                        known,
                        "parameters and the draws above it"))
                .toList();
        if (arguments.stream().allMatch(argument -> argument.names().isEmpty())) {
            distribution
                    .problem(arguments.stream().mapToDouble(Formula::constant).toArray())
                    .ifPresent(problem -> {
                        throw node.error(problem);
                    });
        }
        return new RandomValue(name, distribution, arguments);
    }

    private Formula horizon(Node node) {
        Formula horizon = formula(node, "horizon", parameterNames, "parameters");
        checkIfConstant(ProfileSampler.HORIZON, horizon, node);
        return horizon;
    }

    /**
     * Parses a formula, and refuses functions of compartment models and names that are not known here.
     *
     * @param what names the formula in a message
     * @param allowed says in words what the formula may use, for a message
     */
    private Formula formula(Node node, String what, Collection<String> known, String allowed) {
        Formula formula =
                Formula.parse(node, what).withTruths(name -> parameterNames.contains(name) || drawNames.contains(name));
        if (formula.modelFunction()
                .filter(name -> !name.equals("steps") && !name.equals("interpolate"))
                .isPresent()) {
            throw node.error(
                    formula.modelFunction().orElseThrow() + " belongs in a compartment model, and not in a profile");
        }
        if (formula.modelFunction().isPresent()) {
            throw node.error("steps and interpolate need a period, which a profile does not have; use if(t < a, b, c)");
        }
        for (String name : formula.names()) {
            if (!known.contains(name)) {
                throw node.error(
                        drawNames.contains(name) || name.equals(Formula.TIME)
                                ? Words.cut(what) + " cannot use " + Words.quote(name) + "; it may use only " + allowed
                                : Spellings.unknownName(name, known));
            }
        }
        return formula;
    }

    /**
     * Refuses a formula that is a constant outside the parameter's domain. Other formulas are checked at each point.
     */
    private static void checkIfConstant(Parameter parameter, Formula formula, Node node) {
        if (formula.names().isEmpty()) {
            parameter.problem(formula.constant()).ifPresent(problem -> {
                throw node.error(problem);
            });
        }
    }
}
