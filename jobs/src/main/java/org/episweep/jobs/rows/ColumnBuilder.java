package org.episweep.jobs.rows;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Json;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.schemas.Yaml;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Numerals;
import org.episweep.solvers.tables.Dates;
import org.episweep.solvers.tables.FormulaDates;
import org.jspecify.annotations.Nullable;

/**
 * Collects one column of a sweep's rows. If the solver or a formula reads the column, its type is known and each cell
 * is checked as it is added. Any other column is a label, whose type is decided after the last cell.
 */
final class ColumnBuilder {
    /** The memory that a String takes beyond its characters, in cells of eight bytes. */
    private static final int STRING_OVERHEAD = 6;

    /**
     * How many distinct texts are remembered so that equal cells share one String. The cap bounds the memory for unique
     * ids.
     */
    private static final int MAX_SHARED_TEXTS = 10_000;

    private final String name;
    private final @Nullable ValueType type;
    private final Location location;
    private final TableFiles.Reader files;
    private final Map<String, String> sharedTexts = new HashMap<>();
    private final @Nullable LocalDate startDate;

    /** The cells of a numeric column that are dates. They are read together, since one may show the order of day and month in another. */
    private final List<DateCell> dates = new ArrayList<>();

    private record DateCell(int row, String text, Location location) {}

    private double[] numbers = new double[0];
    private @Nullable Object[] objects = new Object[0];
    private int size;
    /** The memory that the column's strings and arrays take, in cells of eight bytes. */
    private long objectMemory;
    /** Whether a label stays text even if it looks like numbers, because a cell was quoted in YAML or typed as text. */
    private boolean alwaysText;
    /**
     * Whether a label is stored as doubles even if all its numbers are whole, because Parquet typed a cell as a double.
     */
    private boolean alwaysFractional;

    private boolean decimalComma;

    /**
     * Starts a column.
     *
     * @param type the type that the column must have, or null for a label
     * @param emptyRows how many rows were added before the column first appeared
     * @param files reads a list or a matrix for a cell that holds a file's path
     */
    ColumnBuilder(
            String name,
            @Nullable ValueType type,
            Location location,
            int emptyRows,
            TableFiles.Reader files,
            @Nullable LocalDate startDate) {
        this.startDate = startDate;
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

    /** Lets a label such as {@code 0,5} count as a number, for a file that has decimal commas. */
    void allowDecimalComma() {
        decimalComma = true;
    }

    /** Adds a cell written in YAML, where a number may be a formula without names. */
    void addYaml(Node cell) {
        if (cell.isNull()
                || (type != null
                        && cell instanceof Node.Scalar scalar
                        && scalar.text().isBlank())) {
            padTo(size + 1);
        } else if (isNumeric()) {
            addNumber(parseConstant(cell));
        } else if (cell instanceof Node.Scalar scalar && (type == null || type == ValueType.TEXT)) {
            alwaysText |= scalar.quoted();
            addText(scalar.text());
        } else if (type != null && type != ValueType.TEXT && namesFile(cell)) {
            padTo(size + 1);
            objects[size - 1] = files.read(name, cell);
        } else if (type == ValueType.LIST) {
            addArray(parseList(cell));
        } else if (type == ValueType.MATRIX) {
            addArray(cell.asList(name).stream().map(this::parseList).toArray(double[][]::new));
        } else {
            throw cell.mismatch(
                    name,
                    type == null
                            ? "a single value, because a column that nothing reads is stored as a label"
                            : "a single value");
        }
    }

    /** Adds a cell from Parquet, which is null, a Long, a Double, a String or a List. */
    void addParquet(@Nullable Object cell, Location at) {
        if (cell == null || cell.equals("") || (cell instanceof Double number && number.isNaN())) {
            padTo(size + 1);
        } else if (cell instanceof Number number && isNumeric()) {
            addNumber(number.doubleValue());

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
        } else if (cell instanceof String text) {
            addCsvText(text, at);
        } else {
            addYaml(new Node.Scalar(cell.toString(), true, at));
        }
    }

    /** Adds a CSV cell to a column that is not numeric: a label, a choice, a list in brackets or the path of a file. */
    void addCsvText(String text, Location at) {
        if (type == null || type == ValueType.TEXT) {
            addText(text);
            return;
        }
        Node path = new Node.Scalar(text, true, at);
        if (namesFile(path)) {
            addYaml(path);
            return;
        }
        Node list;
        try {
            list = Yaml.parse(text, name);
            addYaml(list);
        } catch (InputException e) {
            throw at.error(name + " is " + Words.quote(text) + "; it must be a " + type.label()
                    + " of numbers, such as " + (type == ValueType.LIST ? "[1, 2.5]" : "[[0, 1], [2, 0]]"));
        }
    }

    /** Adds a cell of a numeric column if it is a date and the model has a start date, and returns whether it did. */
    boolean addIfDate(String text, Location at) {
        boolean isDate = startDate != null && Dates.isDate(text);
        if (isDate) {
            dates.add(new DateCell(size, text, at));
            padTo(size + 1);
        }
        return isDate;
    }

    void addNumber(double value) {
        padTo(size + 1);
        numbers[size - 1] = value;
    }

    /** Adds empty cells until the column has this many rows. */
    void padTo(int rows) {
        int capacity = Math.max(rows, size + size / 4 + 16);
        if (isNumeric() && rows > numbers.length) {
            numbers = Arrays.copyOf(numbers, capacity);
            Arrays.fill(numbers, size, capacity, Double.NaN);
        } else if (!isNumeric() && rows > objects.length) {
            objects = Arrays.copyOf(objects, capacity);
        }
        size = Math.max(size, rows);
    }

    /** Empties the cells in these rows of a label column. */
    void erase(BitSet rows) {
        rows.stream().forEach(row -> objects[row] = null);
    }

    int size() {
        return size;
    }

    /** The memory that the column takes, in cells of eight bytes. */
    long memoryInCells() {
        return size + objectMemory;
    }

    /** The finished column. A label becomes a count or a number if all its cells allow that, and is otherwise text. */
    RowsColumn build() {
        if (!dates.isEmpty()) {
            double[] days = Dates.days(
                    dates.stream().map(DateCell::text).toList(),
                    i -> dates.get(i).location(),
                    startDate);
            IntStream.range(0, days.length).forEach(i -> numbers[dates.get(i).row()] = days[i]);
        }
        numbers = Arrays.copyOf(numbers, isNumeric() ? size : 0);
        objects = Arrays.copyOf(objects, isNumeric() ? 0 : size);
        if (type != null) {
            return new RowsColumn(name, type, location, numbers, objects);
        }
        Optional<double[]> asNumbers = alwaysText ? Optional.empty() : NumericLabels.asNumbers(objects, decimalComma);
        if (asNumbers.isEmpty()) {
            return new RowsColumn(name, ValueType.TEXT, location, numbers, objects);
        }
        boolean whole = !alwaysFractional && NumericLabels.areWhole(objects);
        return new RowsColumn(
                name, whole ? ValueType.COUNT : ValueType.NUMBER, location, asNumbers.get(), new Object[0]);
    }

    private void addText(String text) {
        String known = sharedTexts.get(text);
        if (known == null) {
            objectMemory += STRING_OVERHEAD + text.length() / 8;
            if (sharedTexts.size() < MAX_SHARED_TEXTS) {
                sharedTexts.put(text, text);
            }
        }
        padTo(size + 1);
        objects[size - 1] = known != null ? known : text;
    }

    private void addArray(Object array) {
        for (double[] items : array instanceof double[][] rows ? rows : new double[][] {(double[]) array}) {
            objectMemory += 2 + items.length;
        }
        padTo(size + 1);
        objects[size - 1] = array;
    }

    /**
     * Whether a cell names a file, as {@code {file: PATH}} or as a path: text with a letter before any bracket, that is
     * not a number.
     */
    private static boolean namesFile(Node cell) {
        return cell instanceof Node.Mapping
                || (cell instanceof Node.Scalar scalar
                        && scalar.text().matches("[^\\[{]*\\p{L}.*")
                        && Numerals.parse(scalar.text()).isEmpty());
    }

    private double[] parseList(Node cell) {
        return cell.asList(name).stream().mapToDouble(this::parseConstant).toArray();
    }

    /** The value of a cell that holds a number or a formula without names. */
    private double parseConstant(Node cell) {
        double value = Formula.parse(
                        startDate == null
                                ? cell
                                : FormulaDates.asDays(FormulaDates.withCalls(cell, Set.of()), startDate),
                        name)
                .constant();
        if (Double.isNaN(value)) {
            throw cell.mismatch(name, "a number; a formula with names belongs under parameters");
        }
        return value;
    }
}
