package org.episweep.solvers.tables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.ValueType;
import org.jspecify.annotations.Nullable;

/**
 * Infers groups from the labels in the files of a solver that has no model to declare them, such as {@code attack-rate}.
 * One instance serves one sweep. If a file repeats the labels of an earlier file, its values are put in the earlier
 * file's order, so that a contact matrix and a list of people line up.
 */
public final class InferredGroups {
    private final List<GroupLabels> earlierGroups = new ArrayList<>();

    /** For each of those groups, a file that has its labels for each parameter. */
    private final List<Map<String, Grid>> gridsOfGroup = new ArrayList<>();

    /** The rows or the columns of a wide table: their group, and the position within that group of each. */
    @SuppressWarnings("ArrayRecordComponent") // a side is never compared
    private record Side(GroupLabels group, int[] positions) {}

    /**
     * Reads a list as a {@code double[]} or a matrix as a {@code double[][]}, and checks it against the parameter's domain.
     *
     * @param column the name of the column of values, for a long table that has several
     */
    public Object read(Grid whole, Parameter parameter, @Nullable Node column) {
        boolean isList = parameter.type() == ValueType.LIST;
        int firstRow = hasHeader(whole, isList) ? 1 : 0;
        if (whole.rows().size() == firstRow) {
            throw whole.line(0).error(parameter.name() + " has a header but no values");
        }
        List<String> top = whole.rows().get(0);
        if (isList && firstRow == 0 && top.equals(List.of("0"))) {
            whole.report()
                    .warn(
                            whole.line(0),
                            "the 0 here is read as the first value of " + parameter.name()
                                    + ", but pandas writes 0 as a header; put the line " + parameter.name()
                                    + " above the values");
        }
        boolean emptyCorner = top.get(0).isEmpty();
        // Row numbers under an empty corner may stand before the labels.
        int labelColumn = emptyCorner && holdsWords(whole, 1, firstRow) && !holdsWords(whole, 0, firstRow) ? 1 : 0;
        boolean headerImpliesLabels = top.size() > 1
                && firstRow == 1
                && (isList ? whole.rows().size() > 2 : top.get(0).matches("(?i)age|group|label|name|.*[ _]group"));
        boolean rowsHaveLabels = holdsWords(whole, labelColumn, firstRow) || emptyCorner || headerImpliesLabels;
        boolean isLong = isList
                ? rowsHaveLabels
                : holdsWords(whole, labelColumn + 1, firstRow) || hasEveryPair(whole, labelColumn, firstRow);
        Grid grid = rowsHaveLabels ? Totals.withoutInferredRows(whole, labelColumn, firstRow) : whole;
        Object value;
        if (isLong) {
            grid = isList ? grid : Totals.withoutInferredRows(grid, labelColumn + 1, firstRow);
            List<GroupLabels> groups = new ArrayList<>();
            for (int each = labelColumn; each < labelColumn + (isList ? 1 : 2); each++) {
                groups.add(
                        groupOf(grid.column(each, firstRow).stream().distinct().toList(), grid, parameter));
            }
            value = TableLayout.read(grid, TableShape.of(parameter.name(), groups), column);
        } else {
            grid = firstRow == 1 ? Totals.withoutColumns(grid) : grid;
            if (rowsHaveLabels && !isList) {
                grid.report().use(grid, firstRow, labelColumn, "labels of the rows");
                MatrixHeaders.checkWide(grid, parameter.name(), firstRow == 1 ? top.get(labelColumn) : "");
            }
            double[][] matrix = (double[][]) wideLayout(grid, parameter, firstRow, rowsHaveLabels ? labelColumn + 1 : 0)
                    .readWhole();
            value = isList ? onlyRowOrColumn(matrix, grid, parameter) : matrix;
        }
        requireInDomain(value, grid, parameter, firstRow);
        return value;
    }

    /**
     * Warns of labels that a file has out of numerical order, if no other parameter's file has those labels. The lists that
     * the sweep writes out would then most likely be in another order.
     */
    public void warnOfUnmatchedOrder() {
        for (int k = 0; k < earlierGroups.size(); k++) {
            Map<String, Grid> readers = gridsOfGroup.get(k);
            if (readers.size() == 1) {
                LabelRange.firstOutOfOrder(earlierGroups.get(k).all())
                        .ifPresent(disorder -> readers.forEach((parameter, grid) -> grid.report()
                                .warn(
                                        grid.line(0),
                                        "the other lists must follow the order of the labels of " + parameter
                                                + ", where " + disorder
                                                + "; sort this file, or give those lists in files with labels")));
            }
        }
    }

    /** Whether two columns under names hold every pair of some numbers once, as a long matrix with numbered groups does. */
    private static boolean hasEveryPair(Grid grid, int first, int firstRow) {
        if (firstRow == 0 || grid.rows().get(0).size() != first + 3) {
            return false;
        }
        Set<String> labels = Set.copyOf(grid.column(first, firstRow));
        return labels.size() > 1
                && grid.rows().size() - firstRow == labels.size() * labels.size()
                && labels.equals(Set.copyOf(grid.column(first + 1, firstRow)));
    }

    /**
     * Whether the first row is a header. It is one if it has an empty corner, a word after its first cell or a word above a
     * number. It is also one if it is rising whole numbers, such as the 0,1,2 of pandas, above a square matrix or a list.
     */
    private static boolean hasHeader(Grid grid, boolean isList) {
        List<List<String>> rows = grid.rows();
        List<String> top = rows.get(0);
        boolean oneRowTooMany = rows.size() == 1 + (isList ? 1 : top.size()) && top.size() > 1;
        boolean rises = top.stream().allMatch(text -> text.matches("[0-9]{1,9}"))
                && IntStream.range(1, top.size())
                        .allMatch(i -> Integer.parseInt(top.get(i)) > Integer.parseInt(top.get(i - 1)));
        return grid.hasNamedColumns()
                || (oneRowTooMany && rises && (!isList || (top.get(0).equals("0") && CellTexts.areSerialNumbers(top))))
                || top.get(0).isEmpty()
                || top.stream().skip(top.size() > 1 ? 1 : 0).anyMatch(text -> !CellTexts.isNumber(text))
                || (rows.size() > 1
                        && !CellTexts.isNumber(top.get(0))
                        && CellTexts.isNumber(rows.get(1).get(0)));
    }

    /** Whether a column has a cell that is neither a number nor missing. The last column is always taken for values. */
    private static boolean holdsWords(Grid grid, int column, int firstRow) {
        return column < grid.rows().get(0).size() - 1
                && grid.column(column, firstRow).stream()
                        .anyMatch(text -> !CellTexts.isNumber(text) && !CellTexts.isMissing(text));
    }

    /** The layout of a block of numbers that starts at this row and column, with any labels above it and to its left. */
    private TableLayout wideLayout(Grid grid, Parameter parameter, int firstRow, int firstColumn) {
        List<String> top = grid.rows().get(0);
        int height = grid.rows().size() - firstRow;
        int width = top.size() - firstColumn;
        List<String> rowLabels =
                firstColumn == 0 ? Collections.nCopies(height, "") : grid.column(firstColumn - 1, firstRow);
        List<String> columnLabels =
                firstRow == 0 ? Collections.nCopies(width, "") : top.subList(firstColumn, top.size());
        Side rows = side("row", rowLabels, row -> grid.line(firstRow + row), grid, parameter);
        Side columns = side("column", columnLabels, column -> grid.line(0), grid, parameter);
        // The unlabelled rows of a square matrix follow its header, unless they could be another group of that size.
        boolean rowsFollowHeader = firstColumn == 0
                && height == width
                && earlierGroups.stream()
                        .allMatch(
                                group -> group.size() != height || top.stream().allMatch(group::recognises));
        int[] rowOffsets = Arrays.stream((rowsFollowHeader ? columns : rows).positions())
                .map(position -> position * width)
                .toArray();
        Map<Integer, Integer> columnOffsets = new LinkedHashMap<>();
        for (int i = 0; i < width; i++) {
            columnOffsets.put(firstColumn + i, columns.positions()[i]);
        }
        GroupLabels rowGroup = rowsFollowHeader && firstRow == 1 ? columns.group() : rows.group();
        TableShape shape = TableShape.of(parameter.name(), List.of(rowGroup, columns.group()));
        return new TableLayout(grid, shape, firstRow, new double[height], rowOffsets, columnOffsets);
    }

    /** Matches one side's labels to a group. A side without real labels keeps its order, and is numbered from 1. */
    private Side side(String name, List<String> labels, IntFunction<Location> lines, Grid grid, Parameter parameter) {
        if (labels.size() == 1 || CellTexts.arePlaceholders(labels)) {
            List<String> numbers = IntStream.rangeClosed(1, labels.size())
                    .mapToObj(String::valueOf)
                    .toList();
            return new Side(
                    new GroupLabels(name, numbers),
                    IntStream.range(0, labels.size()).toArray());
        }
        GroupLabels group = groupOf(labels, grid, parameter);
        return new Side(group, group.eachOnce(labels, lines, parameter.name()));
    }

    /**
     * The earlier group that has these labels, or else a new group in their order. Labels that match only part of an
     * earlier group of the same size are refused, as a likely mistyping.
     */
    private GroupLabels groupOf(List<String> labels, Grid grid, Parameter parameter) {
        GroupLabels own = new GroupLabels("group", labels.stream().distinct().toList());
        for (int k = 0; k < earlierGroups.size(); k++) {
            GroupLabels earlier = earlierGroups.get(k);
            List<String> unknown =
                    labels.stream().filter(label -> !earlier.recognises(label)).toList();
            if (unknown.isEmpty() && labels.size() >= earlier.size()) {
                gridsOfGroup.get(k).putIfAbsent(parameter.name(), grid);
                return earlier;
            }
            // The earlier file may be the one in which R changed 0-4 to X0.4. Its order is kept, with these spellings.
            if (own.size() == earlier.size() && earlier.all().stream().allMatch(own::recognises)) {
                List<String> respelt = earlier.all().stream()
                        .map(label -> own.all().get(own.find(label)))
                        .toList();
                gridsOfGroup.get(k).putIfAbsent(parameter.name(), grid);
                earlierGroups.set(k, new GroupLabels("group", respelt));
                return earlierGroups.get(k);
            }
            if (own.size() == earlier.size() && unknown.size() < labels.size()) {
                throw grid.line(0).error("in " + parameter.name() + ", " + earlier.unknown(unknown.get(0)));
            }
        }
        earlierGroups.add(own);
        gridsOfGroup.add(new LinkedHashMap<>(Map.of(parameter.name(), grid)));
        return own;
    }

    private static double[] onlyRowOrColumn(double[][] matrix, Grid grid, Parameter parameter) {
        if (matrix.length > 1 && matrix[0].length > 1) {
            throw grid.line(0)
                    .error(parameter.name()
                            + " is a list, so its file needs one row or one column of numbers, or a header");
        }
        return Arrays.stream(matrix).flatMapToDouble(Arrays::stream).toArray();
    }

    /** Refuses a value that the parameter does not allow, at the first row with a number outside its domain. */
    private static void requireInDomain(Object value, Grid grid, Parameter parameter, int firstRow) {
        parameter.problem(value).ifPresent(problem -> {
            for (int row = firstRow; row < grid.rows().size(); row++) {
                List<String> cells = grid.rows().get(row);
                for (int column = 0; column < cells.size(); column++) {
                    if (CellTexts.isNumber(cells.get(column))
                            && !parameter.accepts(grid.number(row, column, parameter.name()))) {
                        throw grid.line(row).error(problem);
                    }
                }
            }
            throw grid.line(0).error(problem);
        });
    }
}
