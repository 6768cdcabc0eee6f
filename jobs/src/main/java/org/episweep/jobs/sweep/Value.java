package org.episweep.jobs.sweep;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.episweep.jobs.rows.TableFile;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.formula.Formula;

/** One value as a sweep file gives it, which may still depend on other names. */
sealed interface Value extends Serializable {

    /** The formulas in it. */
    List<Formula> formulas();

    /** A number. */
    record Scalar(Formula formula) implements Value {
        @Override
        public List<Formula> formulas() {
            return List.of(formula);
        }

        @Override
        public String toString() {
            return formula.toString();
        }
    }

    /** A choice. */
    record Word(String text) implements Value {
        @Override
        public List<Formula> formulas() {
            return List.of();
        }

        @Override
        public String toString() {
            return text;
        }
    }

    /** A list or a matrix from a file. */
    record FromFile(TableFile file) implements Value {
        @Override
        public List<Formula> formulas() {
            return List.of();
        }

        @Override
        public String toString() {
            return file.name();
        }
    }

    /** A list of numbers. */
    record Items(List<Formula> formulas) implements Value {
        @Override
        public String toString() {
            return formulas.toString();
        }
    }

    /** A list of lists. */
    record Matrix(List<Items> rows) implements Value {
        @Override
        public List<Formula> formulas() {
            return rows.stream().flatMap(row -> row.formulas().stream()).toList();
        }

        @Override
        public String toString() {
            return rows.toString();
        }
    }

    default boolean isConstant() {
        return formulas().stream().allMatch(formula -> formula.names().isEmpty());
    }

    /** What computes it from the slots of a point: a Double, a String, a TableFile, a double[] or a double[][]. */
    default Function<double[], Object> bind(ToIntFunction<String> slots) {
        if (this instanceof Word word) {
            return values -> word.text();
        }
        if (this instanceof FromFile table) {
            return values -> table.file();
        }
        if (this instanceof Matrix matrix) {
            List<Function<double[], Object>> rows =
                    matrix.rows().stream().map(row -> row.bind(slots)).toList();
            return values ->
                    rows.stream().map(row -> (double[]) row.apply(values)).toArray(double[][]::new);
        }
        BoundFormula[] items =
                formulas().stream().map(formula -> formula.bind(slots)).toArray(BoundFormula[]::new);
        if (this instanceof Scalar) {
            return values -> items[0].at(values);
        }
        return values -> {
            double[] list = new double[items.length];
            Arrays.setAll(list, i -> items[i].at(values));
            return list;
        };
    }

    /** The value, if it reads no names. */
    default Object constant() {
        return bind(name -> -1).apply(new double[0]);
    }
}
