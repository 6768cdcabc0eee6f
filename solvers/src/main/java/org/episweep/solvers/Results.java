package org.episweep.solvers;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.episweep.schemas.Column;
import org.episweep.schemas.Internal;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** Where a solver puts one point's outputs and detail rows. An output that is not set is null. */
public final class Results {
    private final List<Column> outputs;
    private final Map<String, Integer> slots = new HashMap<>();
    private final double[] numbers;
    private final @Nullable String[] texts;
    private final List<DetailRows> details;

    /** Empty results, for a solver that is asked for the detail tables of these names. */
    public Results(SolverDescriptor descriptor, Collection<String> wantedDetails) {
        outputs = descriptor.outputs();
        outputs.forEach(output -> slots.put(output.name(), slots.size()));
        numbers = new double[outputs.size()];
        texts = new String[outputs.size()];
        details = descriptor.details().stream()
                .filter(table -> wantedDetails.contains(table.name()))
                .map(DetailRows::new)
                .toList();
        clear();
    }

    /**
     * Sets a number or a count.
     *
     * @throws SolveFailedException if it is NaN, which is never a result
     */
    public void set(Column output, double value) {
        numbers[slot(output.name())] = checked(output, value);
    }

    /** Sets a number or a count if it exists at this point, and otherwise leaves it null. */
    public void set(Column output, OptionalDouble value) {
        if (value.isPresent()) {
            set(output, value.getAsDouble());
        }
    }

    /** Sets a text. */
    public void set(Column output, String value) {
        if (output.type() != ValueType.TEXT) {
            throw new IllegalStateException(output.name() + " is not declared as text");
        }
        texts[slot(output.name())] = value;
    }

    /** Whether this detail table is to be written. Skip the work for one that is not. */
    public boolean wants(Table table) {
        return details(table.name()).isPresent();
    }

    /** The rows of the detail table of this name, to add to or to read, if it is wanted. */
    public Optional<DetailRows> details(String table) {
        for (DetailRows rows : details) {
            if (rows.table().name().equals(table)) {
                return Optional.of(rows);
            }
        }
        return Optional.empty();
    }

    /** The number or count of this name, unless it is null. */
    public OptionalDouble number(String output) {
        double value = numbers[slot(output)];
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    /** The text of this name, unless it is null. */
    public Optional<String> text(String output) {
        return Optional.ofNullable(texts[slot(output)]);
    }

    /** Copies the outputs into two arrays from index {@code first} on, with NaN for a null number. */
    @Internal
    public void copyTo(double[] toNumbers, @Nullable Object[] toObjects, int first) {
        for (int slot = 0; slot < numbers.length; slot++) {
            toNumbers[first + slot] = numbers[slot];
            toObjects[first + slot] = texts[slot];
        }
    }

    /** Makes every output null and empties every detail table, ready for the next point. */
    @Internal
    public void clear() {
        Arrays.fill(numbers, Double.NaN);
        Arrays.fill(texts, null);
        for (int i = 0; i < details.size(); i++) {
            details.get(i).clear();
        }
    }

    /** Returns the value if the column can hold it, and otherwise fails the point. */
    static double checked(Column column, double value) {
        if (Double.isNaN(value)) {
            throw new SolveFailedException(column.name() + " came out undefined");
        }
        if (column.type() != ValueType.NUMBER
                && (column.type() != ValueType.COUNT || value != Math.rint(value) || Math.abs(value) > 0x1p53)) {
            throw new SolveFailedException(column.name() + " came out as " + Words.number(value)
                    + ", but is declared as " + column.type().label());
        }
        return value;
    }

    private int slot(String name) {
        Integer slot = slots.get(name);
        if (slot == null) {
            throw new IllegalStateException("the solver does not declare the output " + name);
        }
        return slot;
    }
}
