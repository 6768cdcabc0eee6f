package org.episweep.jobs.sweep.file;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.rows.RowsColumn;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.numerics.distribution.DistributionFamily;
import org.jspecify.annotations.Nullable;

/** Where a variable gets its value at a point: a formula, an axis, the rows, the sample, a search or a posterior. */
public sealed interface ValueSource extends Serializable {
    /** The values that the sweep file writes for this source. */
    default List<WrittenValue> values() {
        return List.of();
    }

    /** Every formula that computing the variable may evaluate. */
    default List<Formula> formulas() {
        return values().stream().flatMap(value -> value.formulas().stream()).toList();
    }

    /** Whether any of the values is read from a file, in which case the column holds the file's name. */
    default boolean namesFiles() {
        return values().stream().anyMatch(WrittenValue.FromFile.class::isInstance);
    }

    /** Describes an axis or a draw in words, as {@code plan} shows it. */
    default String describe() {
        return values().stream().map(WrittenValue::toString).collect(Collectors.joining(", "));
    }

    /** A constant or a formula. */
    record Given(WrittenValue value) implements ValueSource {
        @Override
        public List<WrittenValue> values() {
            return List.of(value);
        }
    }

    /** An axis of the grid. */
    sealed interface Axis extends ValueSource {
        long size();
    }

    /** An axis whose values are listed. */
    record ListedAxis(List<WrittenValue> values) implements Axis {
        @Override
        public long size() {
            return values.size();
        }
    }

    /** An axis whose values are evenly spaced. */
    record RangeAxis(Range range) implements Axis {
        @Override
        public long size() {
            return range.size();
        }

        @Override
        public String describe() {
            return range.describe();
        }
    }

    /**
     * A column of the rows.
     *
     * @param fallback the parameter's default, which an empty cell takes
     */
    record FromRows(RowsColumn column, @Nullable WrittenValue fallback) implements ValueSource {
        @Override
        public List<WrittenValue> values() {
            return Stream.ofNullable(fallback).toList();
        }

        @Override
        public boolean namesFiles() {
            return column.namesFiles();
        }
    }

    /**
     * An argument of a sweep that is used as a function, whose caller gives its value for each row.
     *
     * @param fallback the value for a row that leaves the argument out
     */
    record Argument(@Nullable WrittenValue fallback) implements ValueSource {
        @Override
        public List<WrittenValue> values() {
            return Stream.ofNullable(fallback).toList();
        }
    }

    /** A variable that takes a coordinate of the sample. */
    sealed interface Sampled extends ValueSource {}

    /** A draw from a distribution. The formulas are its arguments and then, if it is truncated, its min and max. */
    record FromDistribution(DistributionFamily distribution, List<Formula> formulas) implements Sampled {
        public List<String> keys() {
            return Stream.concat(distribution.keys().stream(), Stream.of("min", "max"))
                    .limit(formulas.size())
                    .toList();
        }

        @Override
        public String describe() {
            return IntStream.range(0, formulas.size())
                    .mapToObj(i -> keys().get(i) + " " + formulas.get(i))
                    .collect(Collectors.joining(", ", distribution.label() + " with ", ""));
        }
    }

    /** A draw of one of the listed values, with probabilities in proportion to the weights. */
    record WeightedChoice(List<WrittenValue> values, WrittenValue.Items weights) implements Sampled {
        /** Says what is wrong with the weights, if anything is. */
        public static Optional<String> problem(double[] weights) {
            double total = Arrays.stream(weights).sum();
            return total > 0 && Double.isFinite(total) && Arrays.stream(weights).allMatch(weight -> weight >= 0)
                    ? Optional.empty()
                    : Optional.of("the weights of a choice must be finite, at least 0, and not all 0");
        }

        /** The index of the value on which a coordinate between 0 and 1 falls. */
        public static int indexAt(double[] weights, double coordinate) {
            double remaining = coordinate * Arrays.stream(weights).sum();
            int chosen = 0;
            for (int i = 0; i < weights.length && remaining >= 0; i++) {
                chosen = weights[i] > 0 ? i : chosen;
                remaining -= weights[i];
            }
            return chosen;
        }

        @Override
        public List<Formula> formulas() {
            return Stream.concat(values.stream(), Stream.of(weights))
                    .flatMap(value -> value.formulas().stream())
                    .toList();
        }

        @Override
        public String describe() {
            return "choice of " + values + " with weights " + weights;
        }
    }

    /** One column of the draws that the sample takes from a fit or a file. */
    record FromDraws(JointDraws draws, int column) implements ValueSource {
        @Override
        public String describe() {
            return "from " + draws.source();
        }
    }

    /** An unknown, which has no value until its point is solved. */
    sealed interface Sought extends ValueSource {}

    /** An unknown that {@code solve} or {@code optimize} searches for. The two formulas are its bounds. */
    record SearchBounds(List<Formula> formulas) implements Sought {}

    /** An unknown of {@code posterior}. */
    record FromPrior(FromDistribution prior) implements Sought {
        @Override
        public List<Formula> formulas() {
            return prior.formulas();
        }

        @Override
        public String describe() {
            return prior.describe();
        }
    }

    /** The data's condition with this index. It has a value only while one of the conditions is being solved. */
    record FromCondition(int index) implements ValueSource {}

    /** The last time among the point's data. */
    record EndOfData(SweepData data) implements ValueSource {}

    /** An optional parameter that is not given. */
    record Absent() implements ValueSource {}
}
