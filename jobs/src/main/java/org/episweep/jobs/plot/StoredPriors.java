package org.episweep.jobs.plot;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.sweep.file.PosteriorRequest;
import org.episweep.jobs.sweep.file.StoredSweep;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.jobs.sweep.file.ValueSourceReader;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.Node;
import org.episweep.schemas.Table;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.numerics.distribution.Distribution;
import org.episweep.solvers.numerics.distribution.DistributionCache;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.hipparchus.util.FastMath;

/** The unknowns of a stored posterior with their priors, as the manifest records them. */
final class StoredPriors {
    /** The draws of its parameters over which a hierarchical prior's density is averaged. */
    private static final int HYPERPARAMETER_DRAWS = 2000;

    private final Node.Mapping priors;
    private final Map<String, Node> parameters;

    /** The name of each unknown, by its column. */
    private final Map<String, String> unknowns = new LinkedHashMap<>();

    private final List<String> kept;

    StoredPriors(Manifest manifest) {
        StoredSweep sweep = new StoredSweep(manifest);
        priors =
                Objects.requireNonNull(sweep.entries("posterior").get("priors")).asMapping("priors");
        parameters = sweep.entries("parameters");
        Table drawn = ResultViews.table(manifest, PosteriorRequest.DRAWS);
        sweep.unknowns().forEach(name -> unknowns.put(sweep.variableColumns().getOrDefault(name, name), name));
        kept = unknowns.keySet().stream()
                .filter(column -> drawn.column(column).isPresent())
                .toList();
    }

    /** The unknowns' columns that the table of draws has. */
    List<String> columns() {
        return kept;
    }

    /**
     * The marginal prior density of the unknown in a column, at one point. It is empty for any other column, and for a prior
     * whose arguments cannot be computed from what is stored.
     *
     * @param point the numbers in that point's row
     */
    Optional<DoubleUnaryOperator> density(String column, Map<String, Double> point) {
        String name = unknowns.get(column);
        if (name == null) {
            return Optional.empty();
        }
        RandomDraws random = new RandomDraws(0, 0);
        Map<Distribution, Integer> counts = new LinkedHashMap<>();
        try {
            Map<String, Double> drawn = new HashMap<>();
            for (int i = 0; i < HYPERPARAMETER_DRAWS && (i == 0 || !drawn.isEmpty()); i++) {
                drawn.clear();
                distribution(name, point, drawn, random).ifPresent(each -> counts.merge(each, 1, Integer::sum));
            }
        } catch (InputException unreadable) {
            return Optional.empty();
        }
        double total = counts.values().stream().mapToInt(count -> count).sum();
        return Optional.<DoubleUnaryOperator>of(x -> counts.entrySet().stream()
                                .mapToDouble(each -> each.getValue()
                                        * FastMath.exp(each.getKey().logDensity(x)))
                                .sum()
                        / total)
                .filter(density -> total > 0);
    }

    /** An unknown's prior. Any unknowns that it reads are drawn at random, unless they are already in {@code drawn}. */
    private Optional<Distribution> distribution(
            String name, Map<String, Double> point, Map<String, Double> drawn, RandomDraws random) {
        // An unknown that has no prior of its own name is one label of a table, as in beta_north.
        String key = priors.entries().keySet().stream()
                .filter(each -> name.equals(each) || (isTable(each) && name.startsWith(each + "_")))
                .max(Comparator.comparingInt(String::length))
                .orElseThrow();
        Node.Mapping written = priors.require(key, "priors").asMapping(key);
        ValueSource.FromDistribution prior = ValueSourceReader.storedPrior(written);
        double[] arguments = prior.formulas().stream()
                .map(formula -> formula.replacing(
                        other -> new Formula.Name(isTable(other) ? other + name.substring(key.length()) : other)))
                .mapToDouble(formula -> value(formula, point, drawn, random))
                .toArray();
        return Optional.ofNullable(new DistributionCache(prior.distribution()).with(arguments));
    }

    private boolean isTable(String name) {
        return priors.entries().get(name) instanceof Node.Mapping prior
                && prior.find("by").isPresent();
    }

    private double value(Formula formula, Map<String, Double> point, Map<String, Double> drawn, RandomDraws random) {
        return formula.replacing(name -> {
                    if (unknowns.containsValue(name) && !drawn.containsKey(name)) {
                        drawn.put(
                                name,
                                distribution(name, point, drawn, random)
                                        .map(prior -> prior.sample(random))
                                        .orElse(Double.NaN));
                    }
                    // The stored value of a computed parameter is a posterior median, so it is computed again.
                    return new Formula.Constant(
                            parameters.get(name) instanceof Node.Scalar computed
                                    ? value(Formula.parse(computed, name), point, drawn, random)
                                    : drawn.getOrDefault(name, point.getOrDefault(name, Double.NaN)));
                })
                .constant();
    }
}
