package org.episweep.jobs.sweep;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.jobs.data.Data;
import org.episweep.jobs.rows.RowsColumn;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.numerics.random.Distribution;
import org.jspecify.annotations.Nullable;

/** Where a variable's value at a point comes from. */
sealed interface Source extends Serializable {
    /** The values that are written in it. */
    default List<Value> values() {
        return List.of();
    }

    /** The formulas that it may evaluate. */
    default List<Formula> formulas() {
        return values().stream().flatMap(value -> value.formulas().stream()).toList();
    }

    default boolean namesFiles() {
        return values().stream().anyMatch(Value.FromFile.class::isInstance);
    }

    /** An axis or a draw in words, for people. */
    default String describe() {
        return values().stream().map(Value::toString).collect(Collectors.joining(", "));
    }

    /** A constant or a formula. */
    record Given(Value value) implements Source {
        @Override
        public List<Value> values() {
            return List.of(value);
        }
    }

    /** An axis of the grid. */
    sealed interface Axis extends Source {
        long size();
    }

    record Listed(List<Value> values) implements Axis {
        @Override
        public long size() {
            return values.size();
        }
    }

    record Ranged(Range range) implements Axis {
        @Override
        public long size() {
            return range.size();
        }

        @Override
        public String describe() {
            return range.describe();
        }
    }

    /** A column of the rows, with the default for an empty cell. */
    record Cell(RowsColumn column, @Nullable Value fallback) implements Source {
        @Override
        public List<Value> values() {
            return Stream.ofNullable(fallback).toList();
        }

        @Override
        public boolean namesFiles() {
            return column.namesFiles();
        }
    }

    /** A coordinate of the sample. */
    sealed interface Draw extends Source {}

    /** A draw whose formulas are the distribution's arguments and then, if it is truncated, its two ends. */
    record Drawn(Distribution distribution, List<Formula> formulas) implements Draw {
        List<String> keys() {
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

    /** One of some values, with chances in proportion to the weights. */
    record Chosen(List<Value> values, Value.Items weights) implements Draw {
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

    /** What {@code solve} or {@code optimize} searches for, between the values of two formulas. */
    record Sought(List<Formula> formulas) implements Source {}

    /** The last time among the point's data. */
    record EndOfData(Data data) implements Source {}

    /** An optional parameter that is not given. */
    record Absent() implements Source {}
}
