package org.episweep.solvers.tables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/**
 * Works out the {@link TableLayout} of a grid whose groups are known, by giving each column a role: row numbers, times,
 * one group's labels, or values. The table may be long, with a column for each group, or wide, with one group along its
 * header, and it may have no labels. A table that could be read in two ways is refused.
 */
final class LayoutFinder {

    /** Stands for the index of a column or a group where there is none. */
    private static final int NONE = -1;

    private final Grid grid;
    private final TableShape shape;
    private final List<GroupLabels> groups;
    private final int firstRow;
    private final int rowCount;

    /** The first row, or empty names if the grid has no header. */
    private final List<String> header;

    /** The columns that have no role yet, from left to right. Those that remain at the end may hold values. */
    private final List<Integer> unassigned = new ArrayList<>();

    LayoutFinder(Grid grid, TableShape shape) {
        this.grid = grid;
        this.shape = shape;
        groups = shape.by();
        List<String> top = grid.rows().get(0);
        firstRow = hasHeader(grid, shape) ? 1 : 0;
        header = firstRow == 1 ? top : Collections.nCopies(top.size(), "");
        rowCount = grid.rows().size() - firstRow;
        if (rowCount == 0) {
            throw grid.line(0).error(shape.name() + " has a header but no values");
        }
        IntStream.range(startsWithRowNumbers() ? 1 : 0, header.size()).forEach(unassigned::add);
    }

    /**
     * Gives each column its role, and each row and each column of values its offset.
     *
     * @param valueColumnName the name of the column of values, for a long table that has several
     */
    TableLayout find(@Nullable Node valueColumnName) {
        TimeColumn time = shape.curve() ? takeTimes(valueColumnName) : null;
        double[] times = time != null ? time.times() : new double[rowCount];
        int[] labelColumns = takeLabelColumns();
        orient(labelColumns);
        int[] withoutColumn = IntStream.range(0, groups.size())
                .filter(k -> labelColumns[k] == NONE)
                .toArray();
        // One group may run along the header. In a matrix without labels, another runs down the rows.
        if (withoutColumn.length > (shape.curve() || withoutColumn.length < groups.size() ? 1 : 2)) {
            List<String> names = Arrays.stream(withoutColumn)
                    .mapToObj(k -> groups.get(k).group())
                    .toList();
            throw grid.line(0)
                    .error(shape.name() + " needs a column for each of " + Words.list(names)
                            + ", or for all but one that runs along the header");
        }
        int headerGroup = groupAlongHeader(withoutColumn);
        int[] rowOffsets = rowOffsets(labelColumns, headerGroup);
        Map<Integer, Integer> columnOffsets = columnOffsets(labelColumns, headerGroup, valueColumnName);
        if (time != null) {
            time.warnOfUnused(
                    grid,
                    shape.name(),
                    unassigned.stream()
                            .filter(column -> !columnOffsets.containsKey(column))
                            .toList());
        }
        TableLayout layout = new TableLayout(grid, shape, firstRow, times, rowOffsets, columnOffsets);
        shape.requireWithinLimit(shape.isSparse() ? rowCount : (double) layout.valueCount(), grid.line(0));
        return layout;
    }

    /** Whether the grid's first row is a header and not a row of values. */
    private static boolean hasHeader(Grid grid, TableShape shape) {
        List<String> top = grid.rows().get(0);
        // A header of numbers, such as 0,1,2, shows only in there being one row too many.
        boolean headerOfNumbers = !shape.curve()
                && grid.rows().size() == 1 + shape.size() / top.size()
                && shape.by().stream()
                        .anyMatch(group -> top.size() == group.size()
                                && (CellTexts.areSerialNumbers(top)
                                        || top.stream().allMatch(group::recognises)));
        // A word and then a number is a row of values, even if the word is a mistyped label.
        boolean labelAndValue = top.size() == 2 && !top.get(0).isEmpty() && CellTexts.isNumber(top.get(1));
        boolean hasColumnName = !labelAndValue
                && top.stream()
                        .anyMatch(text -> !CellTexts.isNumber(text)
                                && !Dates.looksLikeOne(text)
                                && shape.by().stream().noneMatch(group -> group.recognises(text)));
        return grid.hasNamedColumns()
                || headerOfNumbers
                || hasColumnName
                || top.stream().noneMatch(CellTexts::isNumber);
    }

    /** Whether the first column is the unnamed row numbers of R or pandas, and not labels that happen to be numbers. */
    private boolean startsWithRowNumbers() {
        return header.size() > 1
                && firstRow == 1
                && header.get(0).isEmpty()
                && CellTexts.areSerialNumbers(texts(0))
                && groups.stream().noneMatch(group -> holdsLabels(0, true, group));
    }

    /** Takes the column of times: the one that a header or its dates show, or else the leftmost that could hold times. */
    private TimeColumn takeTimes(@Nullable Node valueColumnName) {
        String values =
                GroupLabels.headerKey(valueColumnName == null ? shape.name() : valueColumnName.asText("column"));
        List<Integer> candidates = unassigned.stream()
                .filter(column -> !headerKey(column).equals(values)
                        && groups.stream()
                                .noneMatch(group -> headerKey(column).equals(GroupLabels.headerKey(group.group()))))
                .toList();
        TimeColumn time = new TimeColumnFinder(grid, firstRow, shape.startDate())
                .forCurve(candidates.isEmpty() ? unassigned : candidates);
        unassigned.removeAll(time.columns());
        return time;
    }

    /** Reports the columns of labels, and swaps those of a long matrix if their headers show that its rows come second. */
    private void orient(int[] labelColumns) {
        if (groups.size() == 2 && isRepeated(groups.get(0)) && labelColumns[0] != NONE) {
            if (labelColumns[1] == NONE) {
                MatrixHeaders.checkWide(grid, shape.name(), header.get(labelColumns[0]));
            } else if (MatrixHeaders.isReversed(
                    grid, shape.name(), header.get(labelColumns[0]), header.get(labelColumns[1]))) {
                int first = labelColumns[0];
                labelColumns[0] = labelColumns[1];
                labelColumns[1] = first;
            }
        }
        for (int k = 0; k < labelColumns.length; k++) {
            if (labelColumns[k] != NONE) {
                GroupLabels group = groups.get(k);
                grid.report()
                        .use(
                                grid,
                                firstRow,
                                labelColumns[k],
                                "labels of "
                                        + (!isRepeated(group) ? group.group() : k == 0 ? "the rows" : "the columns"));
            }
        }
    }

    /** Takes and returns each group's column of labels, or NONE. A column is known by its header, or else by its cells. */
    private int[] takeLabelColumns() {
        int[] columns = new int[groups.size()];
        for (int k = 0; k < columns.length; k++) {
            String name = GroupLabels.headerKey(groups.get(k).group());
            columns[k] = isRepeated(groups.get(k))
                    ? NONE
                    : takeColumn(column -> headerKey(column).equals(name));
        }
        for (int k = 0; k < columns.length; k++) {
            GroupLabels group = groups.get(k);
            if (columns[k] == NONE) {
                columns[k] = takeColumn(column -> holdsLabels(column, column == unassigned.get(0), group));
            }
        }
        // A leftmost column of words that match no label is taken too, so that its labels are reported as unknown.
        for (int k = 0; k < columns.length; k++) {
            if (columns[k] == NONE && (isRepeated(groups.get(k)) || !headerHasLabelOf(groups.get(k)))) {
                columns[k] = takeColumn(column ->
                        column == unassigned.get(0) && texts(column).stream().noneMatch(CellTexts::isNumber));
                break;
            }
        }
        return columns;
    }

    /** Takes the leftmost unassigned column that fits, or returns NONE. One column is always left for the values. */
    private int takeColumn(IntPredicate fits) {
        int column = unassigned.size() < 2
                ? NONE
                : unassigned.stream().filter(fits::test).findFirst().orElse(NONE);
        unassigned.remove(Integer.valueOf(column));
        return column;
    }

    /**
     * Whether a column's cells are a group's labels. One label that is not a number settles it. Values can look like
     * labels that are numbers, so those count only if the leftmost column holds nothing else, and holds all of them
     * unless the table has a default.
     */
    private boolean holdsLabels(int column, boolean leftmost, GroupLabels group) {
        if (group.recognises(header.get(column))) {
            return false;
        }
        List<String> texts = texts(column);
        if (texts.stream().anyMatch(text -> !CellTexts.isNumber(text) && group.recognises(text))) {
            return true;
        }
        boolean couldBeBareMatrix = firstRow == 0 && unassigned.size() == group.size() && !shape.isList();
        return leftmost
                && !couldBeBareMatrix
                && texts.stream().allMatch(group::recognises)
                && ((shape.fallback().isPresent() && unassigned.size() < group.size())
                        || texts.stream().map(group::find).distinct().count() == group.size());
    }

    /** Which of the groups that have no column runs along the header, or NONE if the table is long or is one column. */
    private int groupAlongHeader(int[] withoutColumn) {
        if (withoutColumn.length == 0 || (shape.isList() && rowCount > 1 && !headerHasLabelOf(groups.get(0)))) {
            return NONE;
        }
        return Arrays.stream(withoutColumn)
                .filter(k -> headerHasLabelOf(groups.get(k)))
                .max()
                .orElse(withoutColumn[withoutColumn.length - 1]);
    }

    /** Each row's offset among the values, from the row's labels for every group but the one along the header. */
    private int[] rowOffsets(int[] labelColumns, int headerGroup) {
        int[] offsets = new int[rowCount];
        for (int k = 0; k < groups.size(); k++) {
            if (k != headerGroup) {
                int[] positions = labelColumns[k] == NONE
                        ? positionsOfUnlabelledRows(groups.get(k))
                        : positionsInColumn(labelColumns[k], groups.get(k));
                int stride = stride(k);
                Arrays.setAll(offsets, row -> offsets[row] + stride * positions[row]);
            }
        }
        return offsets;
    }

    /** The columns that hold values, each with its offset among the values. A long table has one, with the offset 0. */
    private Map<Integer, Integer> columnOffsets(int[] labelColumns, int headerGroup, @Nullable Node valueColumnName) {
        if (headerGroup == NONE) {
            return Map.of(valueColumn(valueColumnName), 0);
        }
        GroupLabels group = groups.get(headerGroup);
        if (valueColumnName != null) {
            throw valueColumnName.error("the key column is only for a table with one value in each row, but "
                    + grid.line(0).source() + " has " + group.group() + " along its header");
        }
        unassigned.removeIf(
                column -> !group.recognises(header.get(column)) && Totals.isLeftOutAsColumn(grid, header.get(column)));
        int[] positions = positionsAlongHeader(group, labelColumns[groups.indexOf(group)]);
        Map<Integer, Integer> offsets = new LinkedHashMap<>();
        for (int i = 0; i < positions.length; i++) {
            offsets.put(unassigned.get(i), stride(headerGroup) * positions[i]);
        }
        return offsets;
    }

    /** For each row, the position within the group of the label in this column. An unknown label is refused. */
    private int[] positionsInColumn(int column, GroupLabels group) {
        List<String> texts = texts(column);
        int[] positions = texts.stream().mapToInt(group::find).toArray();
        for (int row = 0; row < positions.length; row++) {
            if (positions[row] < 0) {
                throw line(row).error("in " + shape.name() + ", " + group.unknown(texts.get(row)));
            }
        }
        return positions;
    }

    /** Rows without labels follow the group's own order, so their positions are 0, 1, 2 and so on. */
    private int[] positionsOfUnlabelledRows(GroupLabels group) {
        requireOneForEachLabel(rowCount, "row", group);
        requireOtherSideInOrder(
                unassignedNames().stream().filter(group::recognises).mapToInt(group::find), "rows");
        return IntStream.range(0, rowCount).toArray();
    }

    /**
     * For each unassigned column, the position within the group of the label in its header. Columns without labels
     * follow the group's own order.
     *
     * @param rowLabelColumn the column in which a square matrix labels its rows with the same group, or NONE
     */
    private int[] positionsAlongHeader(GroupLabels group, int rowLabelColumn) {
        List<String> names = unassignedNames();
        if (names.stream().allMatch(group::recognises) || !CellTexts.arePlaceholders(names)) {
            return group.eachOnce(names, index -> grid.line(0), "the header of " + shape.name());
        }
        requireOneForEachLabel(names.size(), "column", group);
        if (rowLabelColumn != NONE) {
            requireOtherSideInOrder(
                    Arrays.stream(positionsInColumn(rowLabelColumn, group)).distinct(), "columns");
        }
        return IntStream.range(0, names.size()).toArray();
    }

    private void requireOneForEachLabel(int count, String rowOrColumn, GroupLabels group) {
        LabelRange.firstOutOfOrder(group.all())
                .ifPresent(disorder -> grid.report()
                        .warn(
                                grid.line(0),
                                "the " + rowOrColumn + "s of " + shape.name()
                                        + " have no labels, so they follow the order of " + group.group() + ", where "
                                        + disorder + "; label them"));
        if (count != group.size()) {
            throw grid.line(0)
                    .error(shape.name() + " has " + Words.count(count, rowOrColumn) + " without labels; it needs "
                            + shape.inWords());
        }
    }

    /** Refuses a matrix that has no labels on one side, if the labels on its other side are not in the model's order. */
    private void requireOtherSideInOrder(IntStream otherSide, String unlabelledSide) {
        int[] positions = otherSide.toArray();
        if (IntStream.range(1, positions.length).anyMatch(i -> positions[i] < positions[i - 1])) {
            throw grid.line(0)
                    .error("the " + unlabelledSide + " of " + shape.name()
                            + " have no labels, so they could be in the model's order or in"
                            + " the order of the labels on the table's other side; label them");
        }
    }

    /** A long table's column of values: the one that the user names, or else the one named as the table, or else the only one left that holds numbers. */
    private int valueColumn(@Nullable Node name) {
        String wanted = GroupLabels.headerKey(name == null ? shape.name() : name.asText("column"));
        List<Integer> named = unassigned.stream()
                .filter(column -> headerKey(column).equals(wanted))
                .toList();
        if (named.size() == 1) {
            return named.get(0);
        }
        if (name != null) {
            throw name.error("in " + grid.line(0).source() + ", "
                    + Words.unknown("column", name.asText("column"), unassignedNames()));
        }
        List<Integer> numeric = unassigned.stream()
                .filter(column -> texts(column).stream().anyMatch(CellTexts::isNumber)
                        && !(firstRow == 1 && CellTexts.namesRowNumbers(header.get(column))))
                .toList();
        if (unassigned.size() == 1 || numeric.size() == 1) {
            return (unassigned.size() == 1 ? unassigned : numeric).get(0);
        }
        throw grid.line(0)
                .error(
                        unassigned.isEmpty()
                                ? shape.name() + " has no column of values"
                                : firstRow == 0
                                        ? shape.name() + " has " + Words.count(unassigned.size(), "column")
                                                + " of numbers and no header; give it one that names each column"
                                        : shape.name() + " could be any of the columns " + Words.list(unassignedNames())
                                                + "; say which with \"column\"");
    }

    /** Whether the table varies by this group twice, as a contact matrix does by age. */
    private boolean isRepeated(GroupLabels group) {
        return Collections.frequency(groups, group) > 1;
    }

    private boolean headerHasLabelOf(GroupLabels group) {
        return unassignedNames().stream().anyMatch(group::recognises);
    }

    /** How far apart, among the values, two neighbouring labels of the group at this index are. */
    private int stride(int groupIndex) {
        return groups.stream().skip(groupIndex + 1L).mapToInt(GroupLabels::size).reduce(1, Math::multiplyExact);
    }

    private List<String> unassignedNames() {
        return unassigned.stream().map(header::get).toList();
    }

    private String headerKey(int column) {
        return GroupLabels.headerKey(header.get(column));
    }

    private List<String> texts(int column) {
        return grid.column(column, firstRow);
    }

    private Location line(int rowOfValues) {
        return grid.line(firstRow + rowOfValues);
    }
}
