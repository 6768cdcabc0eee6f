package org.episweep.solvers.inference.likelihood;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.schemas.Location;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.numerics.distribution.CentralInterval;
import org.episweep.solvers.numerics.distribution.Distribution;
import org.episweep.solvers.numerics.distribution.DistributionCache;
import org.episweep.solvers.numerics.distribution.DistributionFamily;
import org.jspecify.annotations.Nullable;

/**
 * One entry of {@code targets}: a formula whose value should lie in a range, or should be likely under a distribution.
 *
 * @param name the formula as it was written
 * @param family null for a range
 * @param arguments the two ends of the range, or the distribution's arguments
 */
public record Target(
        String name, Formula value, @Nullable DistributionFamily family, List<Formula> arguments, Location location)
        implements Serializable {
    public static final Table TABLE = Table.of(
            "targets",
            "Each target beside the point's value of it.",
            Column.text("target", "The target's formula."),
            Column.number("value", "", "Its value."),
            Column.number("low", "", "The lower end of the range, or the 2.5% point of the distribution."),
            Column.number("high", "", "The upper end, or the 97.5% point."),
            Column.number("log_density", "", "What the target adds to log_likelihood."));

    public boolean isRange() {
        return family == null;
    }

    /** The names that the value and the arguments read. */
    public Stream<String> names() {
        return Stream.concat(Stream.of(value), arguments.stream())
                .flatMap(formula -> formula.names().stream())
                .distinct();
    }

    /** Evaluates a target at one point after another, on one thread. */
    public final class Evaluator {
        private final BoundFormula boundValue;
        private final BoundFormula[] boundArguments;
        private final double[] given = new double[arguments.size()];
        private final @Nullable DistributionCache cache = family == null ? null : new DistributionCache(family);
        private @Nullable Distribution distribution;
        private double latest;

        /** The distribution whose central interval was found last, with that interval. */
        private Map.@Nullable Entry<Distribution, CentralInterval> known;

        public Evaluator(ToIntFunction<String> slots) {
            boundValue = value.bind(slots);
            boundArguments =
                    arguments.stream().map(argument -> argument.bind(slots)).toArray(BoundFormula[]::new);
        }

        public Target target() {
            return Target.this;
        }

        /**
         * Evaluates the formulas, for the other methods to describe.
         *
         * @throws InvalidPointException if the ends are out of order, or the distribution's arguments are outside their domain
         */
        public void update(double[] slots) {
            latest = boundValue.at(slots);
            for (int i = 0; i < given.length; i++) {
                given[i] = boundArguments[i].at(slots);
            }
            distribution = cache == null ? null : cache.with(given);
            if (cache != null ? distribution == null : !(given[0] <= given[1])) {
                throw new InvalidPointException("for the target " + Words.cut(name) + ", "
                        + (cache != null ? cache.problem() : rangeProblem(given)));
            }
        }

        /** The value, with NaN for null. */
        public double value() {
            return latest;
        }

        /** The distance by which the value lies outside a range. It is infinite for a null value. */
        public double miss() {
            return Double.isNaN(latest)
                    ? Double.POSITIVE_INFINITY
                    : latest < given[0] ? given[0] - latest : latest > given[1] ? latest - given[1] : 0;
        }

        public double logDensity() {
            if (distribution == null) {
                return miss() == 0 ? 0 : Double.NEGATIVE_INFINITY;
            }
            return Double.isFinite(latest) ? distribution.logDensity(latest) : Double.NEGATIVE_INFINITY;
        }

        /** The range, or the central 95% of the distribution. */
        public CentralInterval interval() {
            if (distribution == null) {
                return new CentralInterval(given[0], given[1]);
            }
            if (known == null || !known.getKey().equals(distribution)) {
                known = Map.entry(distribution, CentralInterval.of(distribution));
            }
            return known.getValue();
        }
    }

    /** The complaint about a range whose ends are undefined or out of order. */
    public static String rangeProblem(double[] ends) {
        return "the range is [" + Words.number(ends[0]) + ", " + Words.number(ends[1])
                + "]; it needs two numbers, the lower first";
    }
}
