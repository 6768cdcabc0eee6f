package org.episweep.jobs.sweep.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.episweep.jobs.data.SweepData;
import org.episweep.schemas.Column;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Status;
import org.episweep.solvers.inference.likelihood.DataRow;
import org.jspecify.annotations.Nullable;

/**
 * The values of the current point, each in a numbered slot: its variables, then its outputs, then the columns that
 * every sweep has. Numbers and counts are in one array, with NaN for null; texts, lists and matrices are in another.
 */
public final class PointValues {
    // The columns that every sweep has follow the outputs, with point_id first.
    private static final int STATUS_OFFSET = 1;
    private static final int MESSAGE_OFFSET = 2;
    private static final int REPETITION_OFFSET = 3;
    private static final int DRAW_OFFSET = 4;

    /** The values that the outputs read in the baseline come last. */
    private static final int BASELINE_OFFSET = 5;

    private final VariableGraph variables;
    private final Map<String, Integer> columns = new HashMap<>();
    private final double[] numbers;
    private final @Nullable Object[] objects;
    private final int firstCommonSlot;
    private long seed;

    public PointValues(Sweep sweep) {
        variables = sweep.variables();
        List<Column> outputs = sweep.descriptor().outputs();
        variables
                .inColumnOrder()
                .forEach(variable -> columns.put(variable.column().name(), variables.slot(variable.name())));
        outputs.forEach(output -> columns.put(output.name(), columns.size()));
        firstCommonSlot = columns.size();
        Stream.of(PointsTable.POINT_ID, PointsTable.STATUS, PointsTable.MESSAGE)
                .forEach(column -> columns.put(column.name(), columns.size()));
        int baselines = sweep.options().outputs().outputs().stream()
                .mapToInt(output -> output.baselineArguments().size())
                .sum();
        numbers = new double[firstCommonSlot + BASELINE_OFFSET + baselines];
        objects = new Object[numbers.length];
        Arrays.fill(numbers, Double.NaN);
        // In a sweep without repeat, a variable may have the name of the repetition column.
        columns.putIfAbsent(PointsTable.REPETITION.name(), firstCommonSlot + REPETITION_OFFSET);
        columns.putIfAbsent(PointsTable.DRAW.name(), firstCommonSlot + DRAW_OFFSET);
    }

    public double[] numbers() {
        return numbers;
    }

    @Nullable
    public Object[] objects() {
        return objects;
    }

    public long seed() {
        return seed;
    }

    public void setSeed(long value) {
        seed = value;
    }

    public int slotOfVariable(String name) {
        return variables.slot(name);
    }

    /** The slots of the variables with these names. */
    public int[] slotsOf(List<String> names) {
        return names.stream().mapToInt(variables::slot).toArray();
    }

    /** The slots of names in the data's formulas, which may be outputs if the data have conditions. */
    public int[] slotsReadBy(SweepData data, List<String> names) {
        return data.hasConditions()
                ? names.stream().mapToInt(this::slotOfResult).toArray()
                : slotsOf(names);
    }

    /** The current value of a numeric variable. */
    public double number(String name) {
        return numbers[variables.slot(name)];
    }

    /** A copy of the numbers in these slots. */
    public double[] numbersIn(int[] slots) {
        double[] copy = new double[slots.length];
        for (int i = 0; i < slots.length; i++) {
            copy[i] = numbers[slots[i]];
        }
        return copy;
    }

    /** The current values of the data's selectors, in the form by which {@link SweepData#rows} is keyed. */
    public List<Object> selection(List<String> selectors) {
        List<Object> selection = new ArrayList<>();
        for (String selector : selectors) {
            int slot = variables.slot(selector);
            selection.add(objects[slot] instanceof String text ? text : DataRow.roundedForMatching(numbers[slot]));
        }
        return selection;
    }

    /** The slot of a column of {@code points}. */
    public int slotOfColumn(String column) {
        return Objects.requireNonNull(columns.get(column), column);
    }

    /**
     * The slot of a name in the formula of a search, where an output takes precedence over a variable of the same name.
     */
    public int slotOfResult(String name) {
        int slot = columns.getOrDefault(name, firstCommonSlot);
        return slot < firstCommonSlot ? slot : variables.slot(name);
    }

    /** The slot of one of the values that the outputs read in the baseline. */
    public int slotOfBaseline(int index) {
        return firstCommonSlot + BASELINE_OFFSET + index;
    }

    /** Sets the current point's id, draw and repetition. */
    public void identify(long id, long draw, long repetition) {
        numbers[firstCommonSlot + DRAW_OFFSET] = (double) draw;
        numbers[firstCommonSlot] = (double) id;
        numbers[firstCommonSlot + REPETITION_OFFSET] = (double) repetition;
    }

    /** Sets the current point's status and message, and makes its outputs null unless it is ok. */
    public void recordStatus(Status status, @Nullable String message) {
        objects[firstCommonSlot + STATUS_OFFSET] = status.label();
        objects[firstCommonSlot + MESSAGE_OFFSET] = message;
        if (status != Status.OK) {
            Arrays.fill(numbers, variables.size(), firstCommonSlot, Double.NaN);
            Arrays.fill(objects, variables.size(), firstCommonSlot, null);
        }
    }
}
