package org.episweep.solvers.compartment.file;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.formula.terms.SparsePattern;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;
import org.episweep.solvers.tables.ListedValues;
import org.jspecify.annotations.Nullable;

/**
 * Where a variant's parameters lie in a point's array of values: first the numbers, then the time at which the clock is
 * stopped, then the tables.
 */
public final class ParameterLayout {
    /**
     * Marks a number that the point leaves to a default that the model computes. NaN would not do, since every comparison
     * with it is undefined.
     */
    public static final double NOT_GIVEN = -Double.MAX_VALUE;

    private final ModelFile file;
    private final List<TablePosition> places = new ArrayList<>();
    private final double[] defaults;

    /**
     * Where one table lies: a flag that is 1 if the point has replaced it, then its times if it is a curve, then its
     * values.
     *
     * @param pattern null unless the table is a sparse matrix
     */
    private record TablePosition(
            TableParameter table,
            int flag,
            Axes times,
            @Nullable SparsePattern pattern) {
        int values() {
            return flag + 1 + (times.isEmpty() ? 0 : times.size());
        }

        Axes axes() {
            return pattern != null ? pattern.from() : table.axes().with(times);
        }
    }

    ParameterLayout(ModelFile file, Variant variant) {
        this.file = file;
        int size = stoppedTimeIndex() + 1;
        Iterator<Integer> rooms = variant.curveCapacities().iterator();
        for (TableParameter table : file.tables()) {
            TablePosition place = new TablePosition(
                    table,
                    size,
                    !table.shape().curve()
                            ? Axes.NONE
                            : Curves.timeAxis(rooms.hasNext() ? rooms.next() : TableParameter.capacity(table.value())),
                    variant.patterns()
                            .getOrDefault(
                                    table.name(),
                                    table.value() instanceof ListedValues entries ? table.patternOf(entries) : null));
            places.add(place);
            size = Math.addExact(place.values(), place.axes().size());
        }
        defaults = new double[size];
        places.stream()
                .filter(place -> !variant.patterns().containsKey(place.table().name()))
                .forEach(place -> put(place, place.table().value(), defaults));
    }

    /**
     * Builds a point's array of values.
     *
     * @param tables a replacement for each table, or null to keep the model's own
     */
    public double[] values(double[] numbers, @Nullable Object[] tables, double stoppedAt) {
        double[] values = defaults.clone();
        System.arraycopy(numbers, 0, values, 0, numbers.length);
        values[stoppedTimeIndex()] = stoppedAt;
        for (int i = 0; i < tables.length; i++) {
            if (tables[i] != null) {
                values[places.get(i).flag()] = 1;
                put(places.get(i), tables[i], values);
            }
        }
        return values;
    }

    /** Calls the action with each repeating curve and its times. */
    public void forEachRepeatingCurve(double[] values, BiConsumer<TableParameter, double[]> action) {
        for (TablePosition place : places) {
            if (place.table().repeats()) {
                action.accept(
                        place.table(),
                        Arrays.stream(values, place.flag() + 1, place.values())
                                .filter(Double::isFinite)
                                .toArray());
            }
        }
    }

    /** The index of the time at which the clock is stopped. */
    int stoppedTimeIndex() {
        return file.numbers().size();
    }

    /**
     * The quantity that a parameter's name stands for in formulas. The parameters that it reads must be defined
     * already.
     */
    Quantity meaning(String name, Scope scope) {
        Terms terms = scope.terms;
        int number = file.numbers().indexOf(name);
        if (number < 0) {
            return table(
                    places.stream()
                            .filter(place -> place.table().name().equals(name))
                            .findFirst()
                            .orElseThrow(),
                    scope);
        }
        Term given = terms.parameter(number, Axes.NONE);

        return Quantity.of(
                !file.isComputedByModel(name)
                        ? given
                        : terms.apply(
                                Operator.IF,
                                terms.apply(Operator.EQUAL, given, terms.constant(NOT_GIVEN)),
                                scope.constantTerm(
                                        file.parameterSection().require(name, "parameters"), "the default of " + name),
                                given),
                Axes.NONE);
    }

    /**
     * The quantity for a table. Items that the file writes as formulas apply only while the point has not replaced the
     * table.
     */
    private Quantity table(TablePosition place, Scope scope) {
        Terms terms = scope.terms;
        TableParameter table = place.table();
        Term values = terms.parameter(place.values(), place.axes());
        if (place.pattern() != null) {
            values = terms.gather(values, place.pattern());
        } else if (!table.formulas().isEmpty()) {
            values = terms.plus(
                    values,
                    terms.where(
                            terms.apply(Operator.NOT, terms.parameter(place.flag(), Axes.NONE)),
                            formulas(place, scope)));
        }
        if (table.shape().curve()) {
            values = scope.curves.table(
                    table.linear(),
                    table.repeats(),
                    terms.parameter(place.flag() + 1, place.times()),
                    values,
                    table.location());
        }
        return table.by().stream().anyMatch(axis -> axis.role() == Axis.Role.COLUMN)
                ? Quantity.matrix(
                        terms,
                        table.by().get(0),
                        List.of(new Quantity.Part(terms.constant(1), values, terms.constant(1))))
                : Quantity.of(values, table.axes());
    }

    /** An array of a table's formula items, with 0 wherever the item is a plain number. */
    private static Term formulas(TablePosition place, Scope scope) {
        TableParameter table = place.table();
        int[] order = table.valueIndices();
        int last = table.shape().curve() && table.value() instanceof double[][] rows ? rows.length - 1 : 0;
        return scope.terms.stack(
                place.axes(),
                IntStream.range(0, place.axes().size())
                        .mapToObj(element -> {
                            Formula formula = table.formulas()
                                    .get(Math.min(last, element / order.length) * order.length
                                            + order[element % order.length]);
                            Quantity item = scope.resolveNonMatrix(
                                    formula == null ? new Formula.Constant(0) : formula, table.location());
                            if (item.term().varies() || !item.isSingle()) {
                                throw table.location()
                                        .error("each value of " + table.name() + " must be one number, but "
                                                + Words.cut(String.valueOf(formula)) + " varies by time or by group");
                            }
                            return item.term();
                        })
                        .toList());
    }

    /** Copies a table into a point's values. A curve is padded with infinite times, which repeat its last row. */
    private static void put(TablePosition place, @Nullable Object value, double[] values) {
        if (value == null) {
            return;
        }
        if (value instanceof ListedValues entries) {
            System.arraycopy(entries.values(), 0, values, place.values(), entries.values().length);
            return;
        }
        int[] order = place.table().valueIndices();
        double[][] rows = value instanceof double[] list ? new double[][] {list} : (double[][]) value;
        if (place.times().isEmpty()) {
            for (int i = 0; i < order.length; i++) {
                values[place.values() + i] = rows[order[i] / rows[0].length][order[i] % rows[0].length];
            }
            return;
        }
        for (int time = 0; time < place.times().size(); time++) {
            double[] row = rows[Math.min(time, rows.length - 1)];
            values[place.flag() + 1 + time] = time < rows.length ? row[0] : Double.POSITIVE_INFINITY;
            for (int i = 0; i < order.length; i++) {
                values[place.values() + time * order.length + i] = row[1 + order[i]];
            }
        }
    }
}
