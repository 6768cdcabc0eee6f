package org.episweep.solvers.tables;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/**
 * Says which cell of a grid holds each value of a list, a matrix or a curve, and reads those values.
 *
 * <p>The values at one time are numbered with the last group varying fastest. A cell's value has the number that is the
 * sum of its row's offset and its column's offset. In a 3 by 3 matrix in the model's order, the rows have the offsets 0,
 * 3 and 6, and the columns 0, 1 and 2.
 */
public final class TableLayout {
    private final Grid grid;
    private final TableShape shape;
    private final int firstRow;
    private final double[] rowTimes;
    private final double[] distinctTimes;
    private final int[] rowOffsets;
    private final Map<Integer, Integer> columnOffsets;

    /**
     * @param firstRow the grid's first row of values, which is 1 below a header and otherwise 0
     * @param rowTimes the time of each row of values, or zeros if the table is not a curve
     * @param columnOffsets the offset of each column of values, by its index in the grid, from left to right
     */
    TableLayout(
            Grid grid,
            TableShape shape,
            int firstRow,
            double[] rowTimes,
            int[] rowOffsets,
            Map<Integer, Integer> columnOffsets) {
        this.grid = grid;
        this.shape = shape;
        this.firstRow = firstRow;
        this.rowTimes = rowTimes;
        this.rowOffsets = rowOffsets;
        this.columnOffsets = columnOffsets;
        distinctTimes = Arrays.stream(rowTimes).sorted().distinct().toArray();
    }

    /**
     * Reads a table whose groups are known, into the list or matrix that {@link TableShape} describes.
     *
     * @param column the name of the column of values, for a long table that has several
     */
    public static Object read(Grid grid, TableShape shape, @Nullable Node column) {
        return new LayoutFinder(Totals.withoutRows(grid, shape.by()), shape)
                .find(column)
                .readValues();
    }

    /** The number of values that the table needs, over all its times. */
    long valueCount() {
        return (long) distinctTimes.length * shape.size();
    }

    /** Reads every value into a list or a matrix. A value that is absent or is given twice is refused. */
    Object readValues() {
        double[] values = new double[Math.toIntExact(valueCount())];
        int[] rowOfValue = new int[values.length];
        Arrays.fill(rowOfValue, -1);
        for (int row = 0; row < rowOffsets.length; row++) {
            int rowStart = Arrays.binarySearch(distinctTimes, rowTimes[row]) * shape.size() + rowOffsets[row];
            for (Map.Entry<Integer, Integer> column : columnOffsets.entrySet()) {
                int index = rowStart + column.getValue();
                if (rowOfValue[index] >= 0) {
                    throw line(row)
                            .error(describe(index) + " is given twice, here and on line "
                                    + line(rowOfValue[index]).line() + "; add them up, or keep one");
                }
                rowOfValue[index] = row;
                try {
                    values[index] = grid.number(firstRow + row, column.getKey(), shape.name());
                } catch (InputException e) {
                    throw new InputException(e.getMessage() + " (" + describe(index) + ")");
                }
            }
        }
        for (int index = 0; index < values.length; index++) {
            if (rowOfValue[index] < 0) {
                throw grid.line(0).error("there is no value of " + describe(index));
            }
        }
        grid.requireUnambiguous();
        grid.report().countRows(grid, firstRow);
        columnOffsets
                .keySet()
                .forEach(column -> grid.report().use(grid, firstRow, column, "values of " + shape.name()));
        return shape.value(distinctTimes, values);
    }

    /** Names one value for a message, as in "doses for time 7, age child". */
    private String describe(int index) {
        String time = shape.curve() ? "time " + Words.number(distinctTimes[index / shape.size()]) : "";
        return shape.name() + " for "
                + Stream.of(time, shape.labelsOf(index % shape.size()))
                        .filter(part -> !part.isEmpty())
                        .collect(Collectors.joining(", "));
    }

    private Location line(int rowOfValues) {
        return grid.line(firstRow + rowOfValues);
    }
}
