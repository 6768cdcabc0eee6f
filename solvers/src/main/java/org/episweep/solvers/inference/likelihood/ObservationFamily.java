package org.episweep.solvers.inference.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.numerics.distribution.Binomial;
import org.episweep.solvers.numerics.distribution.Distribution;
import org.episweep.solvers.numerics.distribution.Lognormal;
import org.episweep.solvers.numerics.distribution.NegativeBinomial;
import org.episweep.solvers.numerics.distribution.Normal;
import org.episweep.solvers.numerics.distribution.Poisson;
import org.episweep.solvers.numerics.random.LogMass;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * The distributions that {@code observe} can name for a column of data. For example, {@code {distribution:
 * negative-binomial, mean: new(cases), dispersion: k}} names {@link #NEGATIVE_BINOMIAL}. Arguments are passed as an
 * array in the order of {@link #keys}.
 */
public enum ObservationFamily {
    POISSON("poisson", "mean"),
    NEGATIVE_BINOMIAL("negative-binomial", "mean", "dispersion"),
    BINOMIAL("binomial", "size", "probability"),
    NORMAL("normal", "mean", "sd"),
    LOGNORMAL("lognormal", "meanlog", "sdlog"),
    /** How many units, such as households, had one outcome. Together the outcomes' counts are multinomial. */
    FREQUENCY("frequency", "probability");

    /** A probability that a solver computed may pass 1 by this much. */
    private static final double PROBABILITY_TOLERANCE = 1e-8;

    private final String label;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
    private final List<String> keys;

    ObservationFamily(String label, String... keys) {
        this.label = label;
        this.keys = List.of(keys);
    }

    /** The family that a {@code distribution} key names. An unknown name is refused. */
    static ObservationFamily named(Node node) {
        String name = node.asText("distribution");
        return Arrays.stream(values())
                .filter(each -> each.label.equals(name))
                .findFirst()
                .orElseThrow(() -> node.error(Words.unknown(
                        "distribution",
                        name,
                        Arrays.stream(values()).map(ObservationFamily::label).toList())));
    }

    /** The family's name in a file. */
    public String label() {
        return label;
    }

    /** The names of the family's arguments. */
    List<String> keys() {
        return keys;
    }

    /** If no arguments could ever give this observed value, says what an observed value must be. */
    public Optional<String> ruleBrokenBy(double observed) {
        return Optional.ofNullable(
                switch (this) {
                    case NORMAL -> Double.isFinite(observed) ? null : "finite";
                    case LOGNORMAL -> observed > 0 && Double.isFinite(observed) ? null : "finite and above 0";
                    case POISSON, NEGATIVE_BINOMIAL, BINOMIAL, FREQUENCY ->
                        observed >= 0 && observed <= 0x1p53 && observed == Math.rint(observed)
                                ? null
                                : "a whole number, at least 0,";
                });
    }

    /** Says what is wrong with the arguments, or returns null if nothing is. */
    @Nullable
    String problem(double[] arguments) {
        for (int i = 0; i < arguments.length; i++) {
            String rule = brokenRule(i, arguments[i]);
            if (rule != null) {
                return keys.get(i) + " is " + Words.number(arguments[i], 8) + "; it must be " + rule;
            }
        }
        return null;
    }

    /** What an observed value adds to the log-likelihood. A frequency leaves out the multinomial coefficient. */
    @FunctionalInterface
    interface LogDensity {
        double at(double observed, double[] arguments);
    }

    /** Makes the log density for one measure. It may keep terms from one call to the next, and so is for one thread. */
    LogDensity newLogDensity() {
        return switch (this) {
            case FREQUENCY ->
                (observed, arguments) -> observed == 0 ? 0 : observed * FastMath.log(Math.min(1, arguments[0]));
            case NEGATIVE_BINOMIAL -> {
                LogMass.NegativeBinomials masses = new LogMass.NegativeBinomials();
                yield (observed, arguments) -> masses.at(observed, arguments[0], arguments[1]);
            }
            case POISSON, BINOMIAL, NORMAL, LOGNORMAL ->
                (observed, arguments) -> distribution(arguments, Double.NaN).logDensity(observed);
        };
    }

    /**
     * The distribution of an observed value.
     *
     * @param units for a frequency, the number of units over all the outcomes; the other families ignore it
     */
    Distribution distribution(double[] arguments, double units) {
        return switch (this) {
            case POISSON -> new Poisson(arguments[0]);
            case NEGATIVE_BINOMIAL -> new NegativeBinomial(arguments[0], arguments[1]);
            case BINOMIAL -> new Binomial(arguments[0], arguments[1]);
            case NORMAL -> new Normal(arguments[0], arguments[1]);
            case LOGNORMAL -> new Lognormal(arguments[0], arguments[1]);
            case FREQUENCY -> new Binomial(units, arguments[0]);
        };
    }

    /** The mean of the {@link #distribution} with the same arguments. */
    double mean(double[] arguments, double units) {
        return switch (this) {
            case POISSON, NEGATIVE_BINOMIAL, NORMAL -> arguments[0];
            case BINOMIAL -> new Binomial(arguments[0], arguments[1]).mean();
            case LOGNORMAL -> new Lognormal(arguments[0], arguments[1]).mean();
            case FREQUENCY -> new Binomial(units, arguments[0]).mean();
        };
    }

    /** The rule that the argument with this index breaks, in words, or null if it keeps to it. */
    private @Nullable String brokenRule(int index, double value) {
        String nonNegative = value >= 0 && Double.isFinite(value) ? null : "finite and at least 0";
        String positive = value > 0 && Double.isFinite(value) ? null : "finite and above 0";
        String probability = value >= 0 && value <= 1 + PROBABILITY_TOLERANCE ? null : "from 0 to 1";
        return switch (this) {
            case POISSON -> nonNegative;
            case NEGATIVE_BINOMIAL -> index == 0 ? nonNegative : value > 0 ? null : "above 0";
            case BINOMIAL -> index == 0 ? nonNegative : probability;
            case NORMAL -> index == 1 ? positive : Double.isFinite(value) ? null : "finite";
            // A meanlog of -inf is the log of a prediction of 0, under which any observation is impossible.
            case LOGNORMAL -> index == 1 ? positive : value < Double.POSITIVE_INFINITY ? null : "finite";
            case FREQUENCY -> probability;
        };
    }
}
