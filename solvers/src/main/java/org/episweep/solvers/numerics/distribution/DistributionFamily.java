package org.episweep.solvers.numerics.distribution;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.jspecify.annotations.Nullable;

/**
 * The distributions that a file can draw from, each with the keys of one parametrisation. For example, {@code
 * {distribution: gamma, shape: 2, mean: 3}} names {@link #GAMMA}, and its arguments are 2 and 3.
 *
 * <p>Arguments are passed as an array in the order of {@link #keys}. For a truncated distribution, {@code min} and
 * {@code max} follow them.
 */
public enum DistributionFamily {
    UNIFORM("uniform", "min", "max"),
    LOG_UNIFORM("log-uniform", "min", "max"),
    TRIANGULAR("triangular", "min", "mode", "max"),
    NORMAL("normal", "mean", "sd"),
    LOGNORMAL_BY_MOMENTS("lognormal", "mean", "sd"),
    LOGNORMAL("lognormal", "meanlog", "sdlog"),
    GAMMA("gamma", "shape", "mean"),
    EXPONENTIAL("exponential", "mean"),
    BETA("beta", "alpha", "beta"),
    INTEGER("integer", "min", "max"),
    GAMMA_BY_RATE("gamma", "shape", "rate"),
    STUDENT_T("student-t", "df", "location", "scale"),
    CAUCHY("cauchy", "location", "scale"),
    NORMAL_BY_INTERVAL("normal", "low", "high"),
    LOGNORMAL_BY_INTERVAL("lognormal", "low", "high"),
    GAMMA_BY_INTERVAL("gamma", "low", "high"),
    BETA_BY_INTERVAL("beta", "low", "high");

    /** The key under which a file gives the arguments {@code low} and {@code high}, as a list. */
    public static final String INTERVAL = "interval";

    /** The incomplete gamma and beta functions are too slow at larger shapes. */
    static final double LARGEST_SHAPE = 1e7;

    /** With less probability between its ends, a truncated draw would keep too few digits. */
    private static final double SMALLEST_RETAINED_PROBABILITY = 1e-9;

    private final String label;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
    private final List<String> keys;

    DistributionFamily(String label, String... keys) {
        this.label = label;
        this.keys = List.of(keys);
    }

    /** Finds the family whose name and keys a mapping has, where no other key is allowed. */
    public static DistributionFamily of(Node.Mapping mapping) {
        return of(mapping, List.of(), Set.of());
    }

    /**
     * Finds the family whose name and keys a mapping has.
     *
     * @param otherNames distributions that the caller reads itself, which a misspelt name may also have meant
     * @param truncationKeys keys that are allowed beside the family's own, unless it {@link #isBounded}
     */
    public static DistributionFamily of(Node.Mapping mapping, List<String> otherNames, Set<String> truncationKeys) {
        Node nameNode = mapping.require("distribution", "a draw");
        String name = nameNode.asText("distribution");
        List<DistributionFamily> forms =
                Arrays.stream(values()).filter(each -> each.label.equals(name)).toList();
        if (forms.isEmpty()) {
            throw nameNode.error(Words.unknown(
                    "distribution",
                    name,
                    Stream.concat(Arrays.stream(values()).map(DistributionFamily::label), otherNames.stream())
                            .distinct()
                            .toList()));
        }
        Set<String> given = new LinkedHashSet<>(mapping.entries().keySet());
        given.remove("distribution");
        if (!forms.get(0).isBounded()) {
            given.removeAll(truncationKeys);
        }
        return forms.stream()
                .filter(form -> given.equals(Set.copyOf(form.writtenKeys())))
                .findFirst()
                .orElseThrow(() -> mapping.error("the " + name + " distribution takes "
                        + forms.stream()
                                .map(form -> "{" + String.join(", ", form.writtenKeys()) + "}")
                                .collect(Collectors.joining(" or "))
                        + ", not {" + Words.list(given) + "}"));
    }

    /** The family's name in a file. */
    public String label() {
        return label;
    }

    /** The names of the family's arguments, in the order of the arrays that hold their values. */
    public List<String> keys() {
        return keys;
    }

    /** The keys under which a file gives the family's arguments. */
    public List<String> writtenKeys() {
        return isByInterval() ? List.of(INTERVAL) : keys;
    }

    /** The value of each of {@link #keys} in a mapping that {@link #of} has accepted. */
    public Map<String, Node> arguments(Node.Mapping mapping) {
        Map<String, Node> arguments = new LinkedHashMap<>();
        if (!isByInterval()) {
            keys.forEach(key -> arguments.put(key, mapping.require(key, "the distribution")));
            return arguments;
        }
        Node interval = mapping.require(INTERVAL, "the distribution");
        if (!(interval instanceof Node.Sequence ends) || ends.items().size() != 2) {
            throw interval.mismatch(INTERVAL, "the two ends of the central 95%, such as [0.005, 0.011]");
        }
        keys.forEach(key -> arguments.put(key, ends.items().get(arguments.size())));
        return arguments;
    }

    /** Whether no value of the family is negative, whatever its arguments are. */
    public boolean isPositive() {
        return switch (this) {
            case LOG_UNIFORM,
                    LOGNORMAL_BY_MOMENTS,
                    LOGNORMAL,
                    LOGNORMAL_BY_INTERVAL,
                    GAMMA,
                    GAMMA_BY_RATE,
                    GAMMA_BY_INTERVAL,
                    EXPONENTIAL,
                    BETA,
                    BETA_BY_INTERVAL -> true;
            case UNIFORM, TRIANGULAR, NORMAL, NORMAL_BY_INTERVAL, INTEGER, STUDENT_T, CAUCHY -> false;
        };
    }

    private boolean isByInterval() {
        return keys.contains("low");
    }

    /** Whether {@code min} and {@code max} are the family's own arguments, so that there is nothing to truncate. */
    public boolean isBounded() {
        return keys.contains("min");
    }

    /** The distribution with these arguments, which must have no {@link #problem}. */
    public Distribution with(double... arguments) {
        Distribution whole = switch (this) {
            case UNIFORM -> new Uniform(arguments[0], arguments[1]);
            case LOG_UNIFORM -> new LogUniform(arguments[0], arguments[1]);
            case TRIANGULAR -> new Triangular(arguments[0], arguments[1], arguments[2]);
            case NORMAL -> new Normal(arguments[0], arguments[1]);
            case LOGNORMAL_BY_MOMENTS -> new LognormalByMoments(arguments[0], arguments[1]);
            case LOGNORMAL -> new Lognormal(arguments[0], arguments[1]);
            case GAMMA -> new Gamma(arguments[0], arguments[1]);
            case EXPONENTIAL -> new Exponential(arguments[0]);
            case BETA -> new Beta(arguments[0], arguments[1]);
            case INTEGER -> new UniformInteger(arguments[0], arguments[1]);
            case GAMMA_BY_RATE -> new Gamma(arguments[0], arguments[0] / arguments[1]);
            case STUDENT_T -> new StudentT(arguments[0], arguments[1], arguments[2]);
            case CAUCHY -> new StudentT(1, arguments[0], arguments[1]);
            case NORMAL_BY_INTERVAL -> new CentralInterval(arguments[0], arguments[1]).normal();
            case LOGNORMAL_BY_INTERVAL -> new CentralInterval(arguments[0], arguments[1]).lognormal();
            case GAMMA_BY_INTERVAL -> new CentralInterval(arguments[0], arguments[1]).gamma();
            case BETA_BY_INTERVAL -> new CentralInterval(arguments[0], arguments[1]).beta();
        };
        int own = keys.size();
        return arguments.length == own ? whole : new Truncated(whole, arguments[own], arguments[own + 1]);
    }

    /** Says what is wrong with the arguments, if anything is. */
    public Optional<String> problem(double... arguments) {
        String rule = brokenRule(arguments);
        if (rule != null) {
            String given = IntStream.range(0, keys.size())
                    .mapToObj(i -> keys.get(i) + " is " + Words.number(arguments[i]))
                    .collect(Collectors.joining(", "));
            return Optional.of("the " + label + " distribution needs " + rule + ", but " + given);
        }
        try {
            Distribution distribution = with(arguments);
            return distribution instanceof Truncated truncated
                    ? truncationProblem(truncated, arguments[keys.size()], arguments[keys.size() + 1])
                    : Optional.empty();
        } catch (SolveFailedException noShape) {
            return Optional.of("the interval [" + Words.number(arguments[0]) + ", " + Words.number(arguments[1])
                    + "] is too narrow or too wide for a " + label + " distribution; use lognormal");
        }
    }

    /** The rule that the family's own arguments break, in words, or null if they keep to it. */
    private @Nullable String brokenRule(double[] a) {
        for (int i = 0; i < keys.size(); i++) {
            if (!Double.isFinite(a[i])) {
                return "finite values";
            }
        }
        return switch (this) {
            case UNIFORM -> a[0] < a[1] ? null : "min < max";
            case LOG_UNIFORM -> 0 < a[0] && a[0] < a[1] ? null : "0 < min < max";
            case TRIANGULAR -> a[0] <= a[1] && a[1] <= a[2] && a[0] < a[2] ? null : "min <= mode <= max and min < max";
            case NORMAL -> a[1] > 0 ? null : "sd > 0";
            case LOGNORMAL_BY_MOMENTS -> a[0] > 0 && a[1] > 0 ? null : "mean > 0 and sd > 0";
            case LOGNORMAL -> a[1] > 0 ? null : "sdlog > 0";
            case GAMMA -> isShape(a[0]) && a[1] > 0 ? null : "0 < shape <= 1e7 and mean > 0";
            case EXPONENTIAL -> a[0] > 0 ? null : "mean > 0";
            case BETA -> isShape(a[0]) && isShape(a[1]) ? null : "alpha and beta above 0 and at most 1e7";
            case INTEGER ->
                a[0] <= a[1] && a[0] == Math.rint(a[0]) && a[1] == Math.rint(a[1])
                        ? null
                        : "whole numbers with min <= max";
            case GAMMA_BY_RATE -> isShape(a[0]) && a[1] > 0 ? null : "0 < shape <= 1e7 and rate > 0";
            case STUDENT_T -> isShape(a[0]) && a[2] > 0 ? null : "0 < df <= 1e7 and scale > 0";
            case CAUCHY -> a[1] > 0 ? null : "scale > 0";
            case NORMAL_BY_INTERVAL -> a[0] < a[1] ? null : "an interval with low < high";
            case LOGNORMAL_BY_INTERVAL, GAMMA_BY_INTERVAL ->
                0 < a[0] && a[0] < a[1] ? null : "an interval with 0 < low < high";
            case BETA_BY_INTERVAL -> 0 < a[0] && a[0] < a[1] && a[1] < 1 ? null : "an interval with 0 < low < high < 1";
        };
    }

    private Optional<String> truncationProblem(Truncated truncated, double min, double max) {
        boolean ordered = min < max;
        if (ordered && truncated.retainedProbability() >= SMALLEST_RETAINED_PROBABILITY) {
            return Optional.empty();
        }
        return Optional.of("min is " + Words.number(min) + " and max is " + Words.number(max)
                + (ordered
                        ? ", and almost none of this " + label + " distribution lies between; widen them"
                        : "; min must be the lower"));
    }

    private static boolean isShape(double value) {
        return value > 0 && value <= LARGEST_SHAPE;
    }
}
