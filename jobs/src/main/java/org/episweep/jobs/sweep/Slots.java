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

/** The values of the point at hand: its variables, then its outputs, then the columns that every sweep has. */
final class Slots {
    private final Variables variables;
    private final Map<String, Integer> columns = new HashMap<>();
    private final double[] numbers;
    private final @Nullable Object[] objects;
    private final int afterOutputs;
    private long seed;

    Slots(Variables variables, List<Column> outputs) {
        this.variables = variables;
        variables
                .inColumnOrder()
                .forEach(variable -> columns.put(variable.column().name(), variables.slot(variable.name())));
        outputs.forEach(output -> columns.put(output.name(), columns.size()));
        afterOutputs = columns.size();
        Stream.of(PointsTable.POINT_ID, PointsTable.STATUS, PointsTable.MESSAGE)
                .forEach(column -> columns.put(column.name(), columns.size()));
        numbers = new double[columns.size() + 1];
        objects = new Object[numbers.length];
        Arrays.fill(numbers, Double.NaN);
        // Without repeat, that name is free for a variable.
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

    int ofColumn(String column) {
        return Objects.requireNonNull(columns.get(column), column);
    }

    /** A name in {@code until} or in an objective, where an output comes before a variable of the same name. */
    int ofResult(String name) {
        int slot = columns.getOrDefault(name, afterOutputs);
        return slot < afterOutputs ? slot : variables.slot(name);
    }

    void identify(long id, long repetition, long pointSeed) {
        numbers[afterOutputs] = (double) id;
        numbers[afterOutputs + 3] = (double) repetition;
        seed = pointSeed;
    }

    void record(Outcome outcome) {
        objects[afterOutputs + 1] = outcome.status().label();
        objects[afterOutputs + 2] = outcome.message();
        if (outcome.status() != Status.OK) {
            Arrays.fill(numbers, variables.size(), afterOutputs, Double.NaN);
            Arrays.fill(objects, variables.size(), afterOutputs, null);
        }
    }
}
