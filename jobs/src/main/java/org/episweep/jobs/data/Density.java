package org.episweep.jobs.data;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.numerics.random.Distribution;
import org.episweep.solvers.numerics.random.LogMass;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Gamma;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/** How an observation scatters. Each takes its arguments as {@code first} and {@code second}, in the order of its keys. */
enum Density {
    POISSON("poisson", "mean"),
    NEGATIVE_BINOMIAL("negative-binomial", "mean dispersion"),
    BINOMIAL("binomial", "size probability"),
    NORMAL("normal", "mean sd"),
    LOGNORMAL("lognormal", "meanlog sdlog"),
    /** Its second argument, for all but the density, is the number of all the rows that this one is among. */
    FREQUENCY("frequency", "probability");

    private static final double LOG_ROOT_TWO_PI = FastMath.log(2 * Math.PI) / 2;
    /** A share of a model's population may pass 1 by the solver's error. */
    private static final double ROUNDING = 1e-8;
    /** Past this variance the incomplete gamma and beta functions are slow, and a smooth approximation is as good. */
    private static final double LARGEST_EXACT = 1e9;

    private final String label;
    private final String keys;

    Density(String label, String keys) {
        this.label = label;
        this.keys = keys;
    }

    static Density named(Node node) {
        String name = node.asText("distribution");
        return Arrays.stream(values())
                .filter(each -> each.label.equals(name))
                .findFirst()
                .orElseThrow(() -> node.error(Words.unknown(
                        "distribution",
                        name,
                        Arrays.stream(values()).map(Density::label).toList())));
    }

    String label() {
        return label;
    }

    List<String> keys() {
        return List.of(keys.split(" ", -1));
    }

    /** What an observation must be, if this one is impossible whatever the arguments. */
    Optional<String> rule(double observed) {
        return Optional.ofNullable(
                switch (this) {
                    case NORMAL -> Double.isFinite(observed) ? null : "finite";
                    case LOGNORMAL -> observed > 0 && Double.isFinite(observed) ? null : "finite and above 0";
                    default ->
                        observed >= 0 && observed <= 0x1p53 && observed == Math.rint(observed)
                                ? null
                                : "a whole number, at least 0,";
                });
    }

    /** What is wrong with the arguments, or null. */
    @Nullable
    String problem(double first, double second) {
        String rule = switch (this) {
            case NORMAL -> Double.isFinite(first) ? null : "finite";
            case LOGNORMAL -> first < Double.POSITIVE_INFINITY ? null : "finite";
            case FREQUENCY -> shareRule(first);
            default -> first >= 0 && Double.isFinite(first) ? null : "finite and at least 0";
        };
        if (rule != null) {
            return keys().get(0) + " is " + Words.number(first, 8) + "; it must be " + rule;
        }
        rule = switch (this) {
            case POISSON, FREQUENCY -> null;
            case NEGATIVE_BINOMIAL -> second > 0 ? null : "above 0";
            case BINOMIAL -> shareRule(second);
            case NORMAL, LOGNORMAL -> second > 0 && Double.isFinite(second) ? null : "finite and above 0";
        };
        return rule == null ? null : keys().get(1) + " is " + Words.number(second, 8) + "; it must be " + rule;
    }

    double log(double observed, double first, double second) {
        return switch (this) {
            case POISSON -> LogMass.poisson(observed, first);
            case NEGATIVE_BINOMIAL -> LogMass.negativeBinomial(observed, first, second);
            case BINOMIAL ->
                observed > first * (1 + ROUNDING / 1e4)
                        ? Double.NEGATIVE_INFINITY
                        : LogMass.binomial(
                                observed, Math.max(0, first - observed), Math.min(1, second), Math.max(0, 1 - second));
            case NORMAL -> normal((observed - first) / second) - FastMath.log(second);
            case LOGNORMAL ->
                normal((FastMath.log(observed) - first) / second) - FastMath.log(second) - FastMath.log(observed);
            case FREQUENCY -> observed == 0 ? 0 : observed * FastMath.log(Math.min(1, first));
        };
    }

    double mean(double first, double second) {
        return switch (this) {
            case BINOMIAL, FREQUENCY -> first * second;
            case LOGNORMAL -> FastMath.exp(first + second * second / 2);
            default -> first;
        };
    }

    double quantile(double share, double first, double second) {
        double z = Distribution.standardNormal(share);
        return switch (this) {
            case NORMAL -> first + z * second;
            case LOGNORMAL -> FastMath.exp(first + z * second);
            case FREQUENCY -> BINOMIAL.quantile(share, second, first);
            case POISSON -> smallestCount(share, first, first, count -> Gamma.regularizedGammaQ(count + 1, first));
            case BINOMIAL ->
                second >= 1
                        ? first
                        : smallestCount(
                                share,
                                first * second,
                                first * second * (1 - second),
                                count -> count >= first
                                        ? 1
                                        : Beta.regularizedBeta(1 - second, first - count, count + 1));
            case NEGATIVE_BINOMIAL -> negativeBinomialQuantile(share, first, second);
        };
    }

    private static double negativeBinomialQuantile(double share, double mean, double dispersion) {
        if (mean <= 1e-7 * dispersion) {
            return POISSON.quantile(share, mean, 0);
        }
        // A vast count is its gamma-distributed rate, which is skewed unless the dispersion is vast too.
        if (mean > LARGEST_EXACT && dispersion <= 1e7) {
            return Math.rint(Distribution.GAMMA.quantile(new double[] {1 / (1 / dispersion + 1 / mean), mean}, share));
        }
        double variance = mean + mean * mean / dispersion;
        return smallestCount(
                share,
                mean,
                dispersion > 1e7 ? variance : Math.min(variance, LARGEST_EXACT),
                count -> Beta.regularizedBeta(dispersion / (dispersion + mean), dispersion, count + 1));
    }

    /** The least count at which the distribution function reaches a share, by doubling strides from a guess and then halving. */
    private static double smallestCount(double share, double mean, double variance, DoubleUnaryOperator upTo) {
        double guess = Math.max(0, Math.rint(mean + Distribution.standardNormal(share) * Math.sqrt(variance)));
        if (variance == 0 || variance > LARGEST_EXACT || guess > 0x1p50) {
            return guess;
        }
        double low = guess - 1;
        double high = guess;
        for (double stride = 1; stride < 0x1p50 && upTo.applyAsDouble(high) < share; stride *= 2) {
            low = high;
            high += stride;
        }
        for (double stride = 1; low >= 0 && upTo.applyAsDouble(low) >= share; stride *= 2) {
            high = low;
            low = Math.max(-1, low - stride);
        }
        while (high - low > 1) {
            double middle = Math.floor((low + high) / 2);
            if (upTo.applyAsDouble(middle) >= share) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }

    private static @Nullable String shareRule(double value) {
        return value >= 0 && value <= 1 + ROUNDING ? null : "from 0 to 1";
    }

    private static double normal(double z) {
        return -z * z / 2 - LOG_ROOT_TWO_PI;
    }
}
