package org.episweep.jobs.sweep;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.jobs.rows.RowsColumn;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.numerics.random.Distribution;
import org.jspecify.annotations.Nullable;

/** Where a variable's value at a point comes from. */
sealed interface Source extends Serializable {

    /** The formulas that it may evaluate. */
    default List<Formula> formulas() {
        return List.of();
    }

    /** An axis or a draw in words, for people. */
    default String describe() {
        return "";
    }

    /** A constant or a formula. */
    record Given(Value value) implements Source {
        @Override
        public List<Formula> formulas() {
            return value.formulas();
        }
    }

    /** An axis of the grid. */
    sealed interface Axis extends Source {
        long size();
    }

    record Listed(List<Value> values) implements Axis {
        @Override
        public List<Formula> formulas() {
            return values.stream().flatMap(value -> value.formulas().stream()).toList();
        }

        @Override
        public long size() {
            return values.size();
        }

        @Override
        public String describe() {
            return values.stream().map(Value::toString).collect(Collectors.joining(", "));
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
        public List<Formula> formulas() {
            return fallback == null ? List.of() : fallback.formulas();
        }
    }

    /** A draw of the sample. */
    record Drawn(Distribution distribution, List<Formula> formulas) implements Source {
        @Override
        public String describe() {
            return IntStream.range(0, formulas.size())
                    .mapToObj(i -> distribution.keys().get(i) + " " + formulas.get(i))
                    .collect(Collectors.joining(", ", distribution.label() + " with ", ""));
        }
    }

    /** What {@code solve} searches for, between the values of two formulas. */
    record Sought(List<Formula> formulas) implements Source {}

    /** An optional parameter that is not given. */
    record Absent() implements Source {}
}
