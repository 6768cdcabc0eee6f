package org.episweep.jobs.sweep;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Status;
import org.jspecify.annotations.Nullable;

/**
 * The values of the current point, each in a numbered slot: its variables, then its outputs, then the columns that
 * every sweep has. Numbers and counts are in one array, with NaN for null; texts, lists and matrices are in another.
 */
final class PointValues {
    private final VariableGraph variables;
    private final Map<String, Integer> columns = new HashMap<>();
    private final double[] numbers;
    private final @Nullable Object[] objects;
    private final int firstCommonSlot;
    private long seed;

    PointValues(VariableGraph variables, List<Column> outputs) {
        this.variables = variables;
        variables
                .inColumnOrder()
                .forEach(variable -> columns.put(variable.column().name(), variables.slot(variable.name())));
        outputs.forEach(output -> columns.put(output.name(), columns.size()));
        firstCommonSlot = columns.size();
        Stream.of(PointsTable.POINT_ID, PointsTable.STATUS, PointsTable.MESSAGE)
                .forEach(column -> columns.put(column.name(), columns.size()));
        numbers = new double[columns.size() + 1];
        objects = new Object[numbers.length];
        Arrays.fill(numbers, Double.NaN);
        // In a sweep without repeat, a variable may have the name of the repetition column.
        columns.putIfAbsent(PointsTable.REPETITION.name(), columns.size());
    }

    double[] numbers() {
        return numbers;
    }

    @Nullable
    Object[] objects() {
        return objects;
    }

    long seed() {
        return seed;
    }

    /** The slot of a column of {@code points}. */
    int slotOfColumn(String column) {
        return Objects.requireNonNull(columns.get(column), column);
    }

    /**
     * The slot of a name in the formula of a search, where an output takes precedence over a variable of the same name.
     */
    int slotOfResult(String name) {
        int slot = columns.getOrDefault(name, firstCommonSlot);
        return slot < firstCommonSlot ? slot : variables.slot(name);
    }

    /** Sets the current point's id, repetition and seed. */
    void identify(long id, long repetition, long pointSeed) {
        numbers[firstCommonSlot] = (double) id;
        numbers[firstCommonSlot + 3] = (double) repetition;
        seed = pointSeed;
    }

    /** Sets the current point's status and message, and makes its outputs null unless it is ok. */
    void record(Outcome outcome) {
        objects[firstCommonSlot + 1] = outcome.status().label();
        objects[firstCommonSlot + 2] = outcome.message();
        if (outcome.status() != Status.OK) {
            Arrays.fill(numbers, variables.size(), firstCommonSlot, Double.NaN);
            Arrays.fill(objects, variables.size(), firstCommonSlot, null);
        }
    }
}
