package org.episweep.jobs.rows;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Json;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.schemas.Yaml;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Numerals;
import org.episweep.solvers.formula.Spellings;
import org.jspecify.annotations.Nullable;

/** Collects one column. A parameter's cells are checked as they come, and a label's type is found at the end. */
final class ColumnBuilder {
    /** What a String or an array costs beyond its content, in cells. */
    private static final int OBJECT_WEIGHT = 6;

    private static final int MAX_SHARED = 10_000;

    private final String name;
    private final @Nullable ValueType type;
    private final Location location;
    private final TableFiles.Reader files;
    private final Map<String, String> shared = new HashMap<>();
    private double[] numbers = new double[0];
    private @Nullable Object[] objects = new Object[0];
    private int size;
    private long objectsWeight;
    private boolean alwaysText;
    private boolean alwaysFractional;
    private boolean decimalComma;

    /** @param type null for a label */
    ColumnBuilder(String name, @Nullable ValueType type, Location location, int emptyRows, TableFiles.Reader files) {
        this.files = files;
        this.name = name;
        this.type = type;
        this.location = location;
        padTo(emptyRows);
    }

    String name() {
        return name;
    }

    boolean isLabel() {
        return type == null;
    }

    boolean isNumeric() {
        return type != null && type.isNumeric();
    }

    /** Lets a label's numbers have decimal commas. */
    void allowDecimalComma() {
        decimalComma = true;
    }

    /** Adds a cell written in YAML, where a number may be a formula without names. */
    void addWritten(Node cell) {
        if (cell.isNull()
                || (type != null
                        && cell instanceof Node.Scalar scalar
                        && scalar.text().isBlank())) {
            padTo(size + 1);
        } else if (isNumeric()) {
            addNumber(constant(cell));
        } else if (cell instanceof Node.Scalar scalar && (type == null || type == ValueType.TEXT)) {
            alwaysText |= scalar.quoted();
            addText(scalar.text());
        } else if (type != null && type != ValueType.TEXT && namesFile(cell)) {
            padTo(size + 1);
            objects[size - 1] = files.read(name, cell);
        } else if (type == ValueType.LIST) {
            addArray(list(cell));
        } else if (type == ValueType.MATRIX) {
            addArray(cell.asList(name).stream().map(this::list).toArray(double[][]::new));
        } else {
            throw cell.mismatch(
                    name,
                    type == null ? "a single value, since nothing reads it and so it is a label" : "a single value");
        }
    }

    /** Adds a cell from a file that has types: null, a Long, a Double, a String or a List. */
    void addTyped(@Nullable Object cell, Location at) {
        if (cell == null || (cell instanceof Double number && number.isNaN())) {
            padTo(size + 1);
        } else if (cell instanceof Number number && isNumeric()) {
            addNumber(number.doubleValue());
        } else if (cell instanceof String text && isNumeric()) {
            addNumber(
                    Spellings.truth(text).isPresent()
                            ? Spellings.truth(text).getAsDouble()
                            : Numerals.parse(text.strip())
                                    .orElseThrow(() ->
                                            at.error(name + " is " + Words.quote(text) + "; it must be a number")));
        } else if (cell instanceof List<?> items && type != null) {
            addArray(Cells.unboxed(type, items)
                    .orElseThrow(() -> at.error(name + " must be of the type " + type.label())));
        } else if (type == null) {
            alwaysText |= !(cell instanceof Number);
            alwaysFractional |= cell instanceof Double;
            addText(
                    cell instanceof String text
                            ? text
                            : cell instanceof Double number ? Words.number(number) : Json.line(cell));
        } else {
            addWritten(new Node.Scalar(cell.toString(), true, at));
        }
    }

    /** Adds the text of a cell that is not a number: a label, a choice, or a list in brackets. */
    void addPlain(String text, Location at) {
        if (type == null || type == ValueType.TEXT) {
            addText(text);
            return;
        }
        Node path = new Node.Scalar(text, true, at);
        if (namesFile(path)) {
            addWritten(path);
            return;
        }
        Node list;
        try {
            list = Yaml.parse(text, name);
            addWritten(list);
        } catch (InputException e) {
            throw at.error(name + " is " + Words.quote(text) + "; it must be a " + type.label()
                    + " of numbers, such as " + (type == ValueType.LIST ? "[1, 2.5]" : "[[0, 1], [2, 0]]"));
        }
    }

    void addNumber(double value) {
        padTo(size + 1);
        numbers[size - 1] = value;
    }

    /** Adds empty cells up to this size. */
    void padTo(int rows) {
        int room = Math.max(rows, size + size / 4 + 16);
        if (isNumeric() && rows > numbers.length) {
            numbers = Arrays.copyOf(numbers, room);
            Arrays.fill(numbers, size, room, Double.NaN);
        } else if (!isNumeric() && rows > objects.length) {
            objects = Arrays.copyOf(objects, room);
        }
        size = Math.max(size, rows);
    }

    /** Empties these cells. */
    void erase(BitSet rows) {
        rows.stream().forEach(row -> objects[row] = null);
    }

    int size() {
        return size;
    }

    /** The memory that it takes, in cells. */
    long weight() {
        return size + objectsWeight;
    }

    RowsColumn build() {
        numbers = Arrays.copyOf(numbers, isNumeric() ? size : 0);
        objects = Arrays.copyOf(objects, isNumeric() ? 0 : size);
        if (type != null) {
            return new RowsColumn(name, type, location, numbers, objects);
        }
        Optional<double[]> asNumbers = alwaysText ? Optional.empty() : Labels.asNumbers(objects, decimalComma);
        if (asNumbers.isEmpty()) {
            return new RowsColumn(name, ValueType.TEXT, location, numbers, objects);
        }
        boolean whole = !alwaysFractional && Labels.areWhole(objects);
        return new RowsColumn(
                name, whole ? ValueType.COUNT : ValueType.NUMBER, location, asNumbers.get(), new Object[0]);
    }

    private void addText(String text) {
        String known = shared.get(text);
        if (known == null) {
            objectsWeight += OBJECT_WEIGHT + text.length() / 8;
            if (shared.size() < MAX_SHARED) {
                shared.put(text, text);
            }
        }
        padTo(size + 1);
        objects[size - 1] = known != null ? known : text;
    }

    private void addArray(Object array) {
        for (double[] items : array instanceof double[][] rows ? rows : new double[][] {(double[]) array}) {
            objectsWeight += 2 + items.length;
        }
        padTo(size + 1);
        objects[size - 1] = array;
    }

    /** A path has a letter, which neither a list nor a mistaken number starts with. */
    private static boolean namesFile(Node cell) {
        return cell instanceof Node.Mapping
                || (cell instanceof Node.Scalar scalar
                        && scalar.text().matches("[^\\[{]*\\p{L}.*")
                        && Numerals.parse(scalar.text()).isEmpty());
    }

    private double[] list(Node cell) {
        return cell.asList(name).stream().mapToDouble(this::constant).toArray();
    }

    private double constant(Node cell) {
        double value = Formula.parse(cell, name).constant();
        if (Double.isNaN(value)) {
            throw cell.mismatch(name, "a number; a formula with names belongs under parameters");
        }
        return value;
    }
}
