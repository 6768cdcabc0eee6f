package org.episweep.solvers.tables;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
        return of(grid, shape, column).readWhole();
    }

    /** Reads only the values that a table's file lists. */
    public static ListedValues readListed(Grid grid, TableShape shape, @Nullable Node column) {
        return of(grid, shape, column).readValues();
    }

    private static TableLayout of(Grid grid, TableShape shape, @Nullable Node column) {
        return new LayoutFinder(Totals.withoutRows(grid, shape.by()), shape).find(column);
    }

    /** Reads the table into a list or a matrix. */
    Object readWhole() {
        return readValues().whole(shape, grid.line(0));
    }

    /** The number of values that the table needs, over all its times. */
    long valueCount() {
        return (long) distinctTimes.length * shape.size();
    }

    /** Reads every value. One that is given twice is refused, as is one that is absent from a table without a default. */
    private ListedValues readValues() {
        int[] indices = new int[rowOffsets.length * columnOffsets.size()];
        double[] values = new double[indices.length];
        BitSet given = new BitSet();
        for (int row = 0, next = 0; row < rowOffsets.length; row++) {
            int rowStart = Arrays.binarySearch(distinctTimes, rowTimes[row]) * shape.size() + rowOffsets[row];
            for (Map.Entry<Integer, Integer> column : columnOffsets.entrySet()) {
                int index = rowStart + column.getValue();
                if (given.get(index)) {
                    int earlier = IntStream.range(0, next)
                            .filter(i -> indices[i] == index)
                            .findFirst()
                            .orElseThrow();
                    throw line(row)
                            .error(describe(index) + " is given twice, here and on line "
                                    + line(earlier / columnOffsets.size()).line() + "; add them up, or keep one");
                }
                given.set(index);
                indices[next] = index;
                try {
                    values[next++] = grid.number(firstRow + row, column.getKey(), shape.name());
                } catch (InputException e) {
                    throw new InputException(e.getMessage() + " (" + describe(index) + ")");
                }
            }
        }
        if (indices.length < valueCount() && shape.fallback().isEmpty()) {
            throw grid.line(0).error("there is no value of " + describe(given.nextClearBit(0)));
        }
        grid.requireUnambiguous();
        grid.report().countRows(grid, firstRow);
        columnOffsets
                .keySet()
                .forEach(column -> grid.report().use(grid, firstRow, column, "values of " + shape.name()));
        return new ListedValues(distinctTimes, indices, values);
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
