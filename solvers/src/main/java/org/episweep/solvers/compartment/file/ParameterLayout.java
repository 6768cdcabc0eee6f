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
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;
import org.jspecify.annotations.Nullable;

/** Where a variant's parameters lie in a point's values: the numbers, the time at which the clock stops, and the tables. */
public final class ParameterLayout {
    /** Stands for a number whose default the model works out from its tables. No test would apply to NaN. */
    public static final double NOT_GIVEN = -Double.MAX_VALUE;

    private final ModelFile file;
    private final List<Place> places = new ArrayList<>();
    private final double[] defaults;

    /** A table has a flag that says whether a point has replaced it, then its times if it is a curve, then its values. */
    private record Place(TableParameter table, int flag, Axes times) {
        int values() {
            return flag + 1 + (times.isEmpty() ? 0 : times.size());
        }

        Axes axes() {
            return table.axes().with(times);
        }
    }

    ParameterLayout(ModelFile file, Variant variant) {
        this.file = file;
        int size = clock() + 1;
        Iterator<Integer> rooms = variant.curveRoom().iterator();
        for (TableParameter table : file.tables()) {
            Place place = new Place(
                    table,
                    size,
                    !table.shape().curve()
                            ? Axes.NONE
                            : Curves.times(rooms.hasNext() ? rooms.next() : TableParameter.room(table.value())));
            places.add(place);
            size = Math.addExact(place.values(), place.axes().size());
        }
        defaults = new double[size];
        places.forEach(place -> put(place, place.table().value(), defaults));
    }

    /**
     * A point's values.
     *
     * @param tables a replacement for each table, or null
     */
    public double[] values(double[] numbers, @Nullable Object[] tables, double stoppedAt) {
        double[] values = defaults.clone();
        System.arraycopy(numbers, 0, values, 0, numbers.length);
        values[clock()] = stoppedAt;
        for (int i = 0; i < tables.length; i++) {
            if (tables[i] != null) {
                values[places.get(i).flag()] = 1;
                put(places.get(i), tables[i], values);
            }
        }
        return values;
    }

    /** Shows the action the times of each curve that repeats. */
    public void forEachRepeatingCurve(double[] values, BiConsumer<TableParameter, double[]> action) {
        for (Place place : places) {
            if (place.table().repeats()) {
                action.accept(
                        place.table(),
                        Arrays.stream(values, place.flag() + 1, place.values())
                                .filter(Double::isFinite)
                                .toArray());
            }
        }
    }

    int clock() {
        return file.numbers().size();
    }

    /** What formulas see of a parameter, once those that it reads have their meanings. */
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
                !file.needsTables(name)
                        ? given
                        : terms.apply(
                                Operator.IF,
                                terms.apply(Operator.EQUAL, given, terms.constant(NOT_GIVEN)),
                                scope.fixed(file.section().require(name, "parameters"), "the default of " + name),
                                given),
                Axes.NONE);
    }

    private Quantity table(Place place, Scope scope) {
        Terms terms = scope.terms;
        TableParameter table = place.table();
        Term values = terms.parameter(place.values(), place.axes());
        if (!table.formulas().isEmpty()) {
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
                ? Quantity.matrix(terms, table.by().get(0), List.of(new Quantity.Part(terms.constant(1), values)))
                : Quantity.of(values, table.axes());
    }

    private static Term formulas(Place place, Scope scope) {
        TableParameter table = place.table();
        int[] order = table.places();
        int last = table.shape().curve() && table.value() instanceof double[][] rows ? rows.length - 1 : 0;
        return scope.terms.stack(
                place.axes(),
                IntStream.range(0, place.axes().size())
                        .mapToObj(element -> {
                            Formula formula = table.formulas()
                                    .get(Math.min(last, element / order.length) * order.length
                                            + order[element % order.length]);
                            Quantity item =
                                    scope.plain(formula == null ? new Formula.Constant(0) : formula, table.location());
                            if (item.term().varies() || !item.isSingle()) {
                                throw table.location()
                                        .error("each value of " + table.name() + " must be one number, but "
                                                + Words.cut(String.valueOf(formula)) + " varies by time or by group");
                            }
                            return item.term();
                        })
                        .toList());
    }

    private static void put(Place place, @Nullable Object value, double[] values) {
        if (value == null) {
            return;
        }
        int[] order = place.table().places();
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
