package org.episweep.jobs.sweep.file;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.episweep.jobs.rows.TableFile;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.tables.TableShape;

/** One value as a sweep file writes it, which may still depend on other variables. */
public sealed interface WrittenValue extends Serializable {

    /** Every formula inside the value. */
    List<Formula> formulas();

    /** A single number. */
    record Scalar(Formula formula) implements WrittenValue {
        @Override
        public List<Formula> formulas() {
            return List.of(formula);
        }

        @Override
        public String toString() {
            return formula.toString();
        }
    }

    /** A word, such as the name of a method. */
    record Word(String text) implements WrittenValue {
        @Override
        public List<Formula> formulas() {
            return List.of();
        }

        @Override
        public String toString() {
            return text;
        }
    }

    /** A list or a matrix that was read from a file. */
    record FromFile(TableFile file) implements WrittenValue {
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
    record Items(List<Formula> formulas) implements WrittenValue {
        @Override
        public String toString() {
            return formulas.toString();
        }
    }

    /** A list of lists. */
    record Matrix(List<Items> rows) implements WrittenValue {
        @Override
        public List<Formula> formulas() {
            return rows.stream().flatMap(row -> row.formulas().stream()).toList();
        }

        @Override
        public String toString() {
            return rows.toString();
        }
    }

    /** A table by groups whose items are these names, with the last group varying fastest. */
    static WrittenValue table(TableShape shape, List<String> names) {
        List<Formula> items = names.stream().<Formula>map(Formula.Name::new).toList();
        int width = shape.size() / shape.by().get(0).size();
        return shape.isList()
                ? new Items(items)
                : new Matrix(IntStream.range(0, items.size() / width)
                        .mapToObj(row -> new Items(List.copyOf(items.subList(row * width, (row + 1) * width))))
                        .toList());
    }

    default boolean isConstant() {
        return formulas().stream().allMatch(formula -> formula.names().isEmpty());
    }

    /**
     * The function that computes this value from a point's slots. It gives a Double, a String, a TableFile, a double[]
     * or a double[][].
     */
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

    /** The value of one that {@link #isConstant}. */
    default Object constant() {
        return bind(name -> -1).apply(new double[0]);
    }
}
