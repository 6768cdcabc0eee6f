package org.episweep.solvers.numerics.random;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.numerics.Roots;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;
import org.hipparchus.util.FastMath;

/** The distributions that a file can name, each in one parametrisation, with its quantile function. */
public enum Distribution {
    UNIFORM("uniform", "min", "max"),
    LOG_UNIFORM("log-uniform", "min", "max"),
    TRIANGULAR("triangular", "min", "mode", "max"),
    NORMAL("normal", "mean", "sd"),
    LOGNORMAL("lognormal", "mean", "sd"),
    LOGNORMAL_OF_LOGS("lognormal", "meanlog", "sdlog"),
    GAMMA("gamma", "shape", "mean"),
    EXPONENTIAL("exponential", "mean"),
    BETA("beta", "alpha", "beta"),
    INTEGER("integer", "min", "max");

    private static final Roots.Tolerance ON_LOG_SCALE = new Roots.Tolerance(1e-15, 1e-14);
    private static final double LARGEST_SHAPE = 1e7;

    private final String label;
    private final String keys;

    Distribution(String label, String... keys) {
        this.label = label;
        this.keys = String.join(", ", keys);
    }

    /** The distribution that a mapping such as {@code {distribution: gamma, shape: 2, mean: 3}} names. */
    public static Distribution of(Node.Mapping mapping) {
        return of(mapping, List.of(), Set.of());
    }

    /**
     * The same, for a caller that knows more.
     *
     * @param others the names of the distributions that it reads itself
     * @param ends the keys that it allows beside those of a distribution that is not {@link #isBounded}
     */
    public static Distribution of(Node.Mapping mapping, List<String> others, Set<String> ends) {
        Node nameNode = mapping.require("distribution", "a draw");
        String name = nameNode.asText("distribution");
        List<Distribution> forms =
                Arrays.stream(values()).filter(each -> each.label.equals(name)).toList();
        if (forms.isEmpty()) {
            throw nameNode.error(Words.unknown(
                    "distribution",
                    name,
                    Stream.concat(Arrays.stream(values()).map(Distribution::label), others.stream())
                            .distinct()
                            .toList()));
        }
        Set<String> given = new LinkedHashSet<>(mapping.entries().keySet());
        given.remove("distribution");
        if (!forms.get(0).isBounded()) {
            given.removeAll(ends);
        }
        return forms.stream()
                .filter(form -> given.equals(Set.copyOf(form.keys())))
                .findFirst()
                .orElseThrow(() -> mapping.error("the " + name + " distribution takes "
                        + forms.stream().map(form -> "{" + form.keys + "}").collect(Collectors.joining(" or "))
                        + ", not {" + Words.list(given) + "}"));
    }

    /** Its name in a file. */
    public String label() {
        return label;
    }

    /** The names of its arguments, in the order that the methods here take them. */
    public List<String> keys() {
        return List.of(keys.split(", ", -1));
    }

    /** Says what is wrong with the arguments, if anything. */
    public Optional<String> problem(double[] a) {
        String broken = switch (this) {
            case UNIFORM -> a[0] < a[1] ? "" : "min < max";
            case LOG_UNIFORM -> 0 < a[0] && a[0] < a[1] ? "" : "0 < min < max";
            case TRIANGULAR -> a[0] <= a[1] && a[1] <= a[2] && a[0] < a[2] ? "" : "min <= mode <= max and min < max";
            case NORMAL -> a[1] > 0 ? "" : "sd > 0";
            case LOGNORMAL -> a[0] > 0 && a[1] > 0 ? "" : "mean > 0 and sd > 0";
            case LOGNORMAL_OF_LOGS -> a[1] > 0 ? "" : "sdlog > 0";
            case GAMMA -> isShape(a[0]) && a[1] > 0 ? "" : "0 < shape <= 1e7 and mean > 0";
            case EXPONENTIAL -> a[0] > 0 ? "" : "mean > 0";
            case BETA -> isShape(a[0]) && isShape(a[1]) ? "" : "alpha and beta above 0 and at most 1e7";
            case INTEGER ->
                a[0] <= a[1] && a[0] == Math.rint(a[0]) && a[1] == Math.rint(a[1])
                        ? ""
                        : "whole numbers with min <= max";
        };
        for (double argument : a) {
            broken = Double.isFinite(argument) ? broken : "finite values";
        }
        if (broken.isEmpty()) {
            return Optional.empty();
        }
        String given = IntStream.range(0, a.length)
                .mapToObj(i -> keys().get(i) + " is " + Words.number(a[i]))
                .collect(Collectors.joining(", "));
        return Optional.of("the " + label + " distribution needs " + broken + ", but " + given);
    }

    /** The value below which lies the share {@code p}, which is strictly between 0 and 1. */
    public double quantile(double[] arguments, double p) {
        double first = arguments[0];
        double last = arguments[arguments.length - 1];
        return switch (this) {
            case UNIFORM -> Math.min(last, first + p * (last - first));
            case LOG_UNIFORM -> Math.min(last, first * FastMath.exp(p * (FastMath.log(last) - FastMath.log(first))));
            case TRIANGULAR -> triangular(first, arguments[1], last, p);
            case NORMAL -> first + last * standardNormal(p);
            case LOGNORMAL -> lognormal(first, last, p);
            case LOGNORMAL_OF_LOGS -> FastMath.exp(first + last * standardNormal(p));
            case GAMMA -> last / first * standardGamma(first, p);
            case EXPONENTIAL -> -first * FastMath.log1p(-p);
            case INTEGER -> Math.min(last, first + Math.floor(p * (last - first + 1)));
            case BETA ->
                p <= Beta.regularizedBeta(0.5, first, last)
                        ? lowerBeta(first, last, p)
                        : 1 - lowerBeta(last, first, 1 - p);
        };
    }

    /** Whether its own arguments are its ends, so that there is nothing to truncate. */
    public boolean isBounded() {
        return keys().contains("min");
    }

    /** The share below a value, for a distribution that is not {@link #isBounded}. */
    public double shareBelow(double[] arguments, double x) {
        double first = arguments[0];
        double last = arguments[arguments.length - 1];
        if (this != NORMAL && (x <= 0 || x >= (this == BETA ? 1 : Double.POSITIVE_INFINITY))) {
            return x <= 0 ? 0 : 1;
        }
        double variance = FastMath.log1p((last / first) * (last / first));
        return switch (this) {
            case NORMAL -> normalBelow((x - first) / last);
            case LOGNORMAL -> normalBelow((FastMath.log(x / first) + variance / 2) / Math.sqrt(variance));
            case LOGNORMAL_OF_LOGS -> normalBelow((FastMath.log(x) - first) / last);
            case GAMMA -> Gamma.regularizedGammaP(first, x * first / last);
            case EXPONENTIAL -> -FastMath.expm1(-x / first);
            case BETA -> Beta.regularizedBeta(x, first, last);
            default -> throw new IllegalStateException(label + " has its own ends");
        };
    }

    /** A random value. */
    public double sample(double[] arguments, RandomDraws random) {
        return this == GAMMA
                ? arguments[1] / arguments[0] * random.gamma(arguments[0])
                : quantile(arguments, random.openUniform());
    }

    /** The quantile of the standard normal distribution. */
    public static double standardNormal(double p) {
        return Math.sqrt(2) * Erf.erfInv(2 * p - 1);
    }

    private static double normalBelow(double z) {
        return Erf.erfc(-z / Math.sqrt(2)) / 2;
    }

    private static double triangular(double min, double mode, double max, double p) {
        return p * (max - min) < mode - min
                ? min + Math.sqrt(p * (max - min) * (mode - min))
                : max - Math.sqrt((1 - p) * (max - min) * (max - mode));
    }

    private static double lognormal(double mean, double sd, double p) {
        double variance = FastMath.log1p((sd / mean) * (sd / mean));
        return mean * FastMath.exp(Math.sqrt(variance) * standardNormal(p) - variance / 2);
    }

    private static boolean isShape(double value) {
        return value > 0 && value <= LARGEST_SHAPE;
    }

    private static double standardGamma(double shape, double p) {
        // P(a, x) <= x^a / Gamma(a + 1) bounds the root from below.
        double low = (FastMath.log(p) + Gamma.logGamma(shape + 1)) / shape - 1;
        double high = FastMath.log(shape + 10 * Math.sqrt(shape) + 40);
        return onLogScale(
                x -> p < 0.5 ? Gamma.regularizedGammaP(shape, x) - p : (1 - p) - Gamma.regularizedGammaQ(shape, x),
                low,
                high);
    }

    /** A quantile that is known to be at most a half, where doubles resolve it best. */
    private static double lowerBeta(double alpha, double beta, double p) {
        return onLogScale(x -> Beta.regularizedBeta(x, alpha, beta) - p, Double.NEGATIVE_INFINITY, FastMath.log(0.75));
    }

    /** Searches by logarithm, since a small shape puts quantiles hundreds of decades below the mean. */
    private static double onLogScale(DoubleUnaryOperator excess, double logLow, double logHigh) {
        double low = Math.max(logLow, -700);
        DoubleUnaryOperator ofLog = log -> excess.applyAsDouble(FastMath.exp(log));
        return FastMath.exp(
                ofLog.applyAsDouble(low) >= 0 ? low : Roots.between(ofLog, low, logHigh, ON_LOG_SCALE, "a quantile"));
    }
}
