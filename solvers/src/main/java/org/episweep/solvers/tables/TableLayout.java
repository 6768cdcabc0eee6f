package org.episweep.solvers.tables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table from a file's cells. It may be long, with a column for each group, or wide, with one group along its
 * header, and it may do without labels. Whatever could be read in two ways is refused.
 */
public final class TableLayout {
    private static final Set<String> TIME_HEADERS = Set.of("time", "t", "date", "day", "days");

    /** What R, pandas and spreadsheets call a column that has no name. */
    private static final Pattern UNNAMED =
            Pattern.compile("(?i)|(v|x|x\\.|\\.\\.\\.|column ?|col|unnamed: )[0-9]+|\\[,[0-9]+]");

    private final Grid grid;
    private final TableShape shape;
    private final List<String> header;
    private final int firstRow;

    /** The columns that have not been given a meaning. */
    private final List<Integer> free = new ArrayList<>();

    private TableLayout(Grid grid, TableShape shape) {
        this.grid = grid;
        this.shape = shape;
        firstRow = hasHeader(grid, shape) ? 1 : 0;
        header = firstRow == 1
                ? grid.rows().get(0)
                : Collections.nCopies(grid.rows().get(0).size(), "");
        if (grid.rows().size() == firstRow) {
            throw grid.line(0).error(shape.name() + " has a header but no values");
        }
        IntStream.range(0, header.size()).forEach(free::add);
    }

    /**
     * The table's value, as {@link TableShape} describes it.
     *
     * @param column which of several columns of a long table holds the values
     */
    public static Object read(Grid grid, TableShape shape, @Nullable Node column) {
        Object value = new TableLayout(grid, shape).read(column);
        grid.requireUnambiguous();
        return value;
    }

    /** The labels in a file's first column, or in the one that has the group's name, each once. */
    public static List<String> labels(Grid grid, String group) {
        List<String> first = grid.rows().get(0);
        int named = first.stream().map(GroupLabels::headerKey).toList().indexOf(GroupLabels.headerKey(group));
        int column = named >= 0
                ? named
                : first.size() > 1
                                && first.get(0).isEmpty()
                                && counts(column(grid, 0, 1))
                                && !column(grid, 1, 1).stream().allMatch(TableLayout::isNumber)
                        ? 1
                        : 0;
        // A first line that is like the others is a label too.
        boolean headed = named >= 0
                || (first.size() > 1
                        ? !isNumber(first.get(first.size() - 1)) || first.get(0).isEmpty()
                        : !first.get(0).matches(".*[0-9].*"));
        if (headed
                && named < 0
                && first.size() == 1
                && !first.get(0).matches("(?i)x|label|name|group|.*" + Pattern.quote(group) + ".*")) {
            throw grid.line(0)
                    .error(Words.quote(first.get(0))
                            + " could be a header or the first label; start the file with a line that says " + group);
        }
        List<String> labels = column(grid, column, headed ? 1 : 0);
        if (labels.contains("")) {
            throw grid.line(labels.indexOf("") + (headed ? 1 : 0)).error("this row has no label for " + group);
        }
        return labels.stream().distinct().toList();
    }

    private Object read(@Nullable Node column) {
        List<GroupLabels> by = shape.by();
        if (header.size() > 1
                && header.get(0).isEmpty()
                && firstRow == 1
                && counts(texts(0))
                && by.stream().noneMatch(group -> holdsLabels(0, group))) {
            free.remove(0);
        }
        double[] times = shape.curve() ? times() : new double[rows()];
        int[] keys = keyColumns();
        int[] absent = IntStream.range(0, by.size()).filter(k -> keys[k] < 0).toArray();
        int across = absent.length == 0 ? -1 : acrossHeader(absent);
        int down = Arrays.stream(absent).filter(k -> k != across).findFirst().orElse(-1);
        if (absent.length > (shape.curve() || absent.length < by.size() ? 1 : 2)) {
            throw grid.line(0)
                    .error(shape.name() + " needs a column for each of "
                            + Words.list(Arrays.stream(absent)
                                    .mapToObj(k -> by.get(k).group())
                                    .toList()) + ", or for all but one that runs along the header");
        }
        int[] offsets = new int[rows()];
        for (int k = 0; k < by.size(); k++) {
            int[] places =
                    keys[k] >= 0 ? places(keys[k], by.get(k)) : k == down ? unlabelledRows(by.get(k)) : new int[rows()];
            int stride = stride(k);
            Arrays.setAll(offsets, row -> offsets[row] + stride * places[row]);
        }
        Map<Integer, Integer> valueColumns = new LinkedHashMap<>();
        if (across < 0) {
            valueColumns.put(valueColumn(column), 0);
        } else {
            if (column != null) {
                throw column.error("column picks one of a long table's columns, but "
                        + grid.line(0).source() + " has " + by.get(across).group() + " along its header");
            }
            int[] places = headerPlaces(by.get(across), keys);
            IntStream.range(0, places.length).forEach(i -> valueColumns.put(free.get(i), stride(across) * places[i]));
        }
        return filled(times, offsets, valueColumns);
    }

    private Object filled(double[] times, int[] offsets, Map<Integer, Integer> valueColumns) {
        double[] distinct = Arrays.stream(times).sorted().distinct().toArray();
        if ((double) distinct.length * shape.size() > Limits.TABLE_VALUES) {
            throw grid.line(0)
                    .error(shape.name() + " is past the limit of " + Words.count(Limits.TABLE_VALUES) + " values");
        }
        double[] numbers = new double[distinct.length * shape.size()];
        int[] givenOn = new int[numbers.length];
        IntFunction<String> which = element -> shape.name() + " for "
                + Stream.of(
                                shape.curve() ? "time " + Words.number(distinct[element / shape.size()]) : "",
                                shape.labelsOf(element % shape.size()))
                        .filter(part -> !part.isEmpty())
                        .collect(Collectors.joining(", "));
        for (int row = 0; row < rows(); row++) {
            for (Map.Entry<Integer, Integer> cell : valueColumns.entrySet()) {
                int element = Arrays.binarySearch(distinct, times[row]) * shape.size() + offsets[row] + cell.getValue();
                if (givenOn[element] > 0) {
                    throw line(row)
                            .error(which.apply(element) + " is given twice, here and on line "
                                    + line(givenOn[element] - 1).line() + "; keep one");
                }
                givenOn[element] = row + 1;
                try {
                    numbers[element] = grid.number(firstRow + row, cell.getKey(), shape.name());
                } catch (InputException e) {
                    throw new InputException(e.getMessage() + " (" + which.apply(element) + ")");
                }
            }
        }
        int missing = IntStream.range(0, numbers.length)
                .filter(element -> givenOn[element] == 0)
                .findFirst()
                .orElse(-1);
        if (missing >= 0) {
            throw grid.line(0).error("there is no value of " + which.apply(missing));
        }
        return shape.value(distinct, numbers);
    }

    private double[] times() {
        int column = free.stream()
                .filter(each -> TIME_HEADERS.contains(GroupLabels.headerKey(header.get(each))))
                .findFirst()
                .orElse(free.get(0));
        free.remove((Integer) column);
        List<String> texts = texts(column);
        if (texts.stream().anyMatch(Dates::looksLikeOne)
                || (shape.startDate() != null && texts.stream().allMatch(Dates::isCompact))) {
            return Dates.days(texts, this::line, shape.startDate());
        }
        double[] times = IntStream.range(0, rows())
                .mapToDouble(row -> grid.number(firstRow + row, column, "the time") + 0.0)
                .toArray();
        if (GroupLabels.headerKey(header.get(column)).equals("date") && times[0] > 10_000) {
            throw line(0).error("the date " + texts.get(0)
                    + " is a spreadsheet's or R's day number; save dates as 2020-03-23");
        }
        return times;
    }

    /** For each group, the column of its labels, or -1: by its header, and otherwise by what it holds. */
    private int[] keyColumns() {
        int[] keys = new int[shape.by().size()];
        Arrays.setAll(
                keys,
                k -> shape.by().indexOf(shape.by().get(k))
                                != shape.by().lastIndexOf(shape.by().get(k))
                        ? -1
                        : claim(column -> GroupLabels.headerKey(header.get(column))
                                .equals(GroupLabels.headerKey(shape.by().get(k).group()))));
        Arrays.setAll(
                keys,
                k -> keys[k] >= 0
                        ? keys[k]
                        : claim(column -> holdsLabels(column, shape.by().get(k))));
        // Text in the first column that fits no label is a mistake to report, and not a table without labels.
        int first = IntStream.range(0, keys.length)
                .filter(k -> keys[k] < 0
                        && (keys.length == 1
                                || !namesHeader(shape.by().get(k))
                                || Collections.frequency(shape.by(), shape.by().get(k)) > 1))
                .findFirst()
                .orElse(-1);
        if (first >= 0
                && free.size() > 1
                && !(keys.length == 1 && namesHeader(shape.by().get(0)))) {
            keys[first] = claim(
                    column -> column == free.get(0) && texts(column).stream().noneMatch(TableLayout::isNumber));
        }
        return keys;
    }

    private int claim(IntPredicate fits) {
        int column = free.size() < 2
                ? -1
                : free.stream().filter(fits::test).findFirst().orElse(-1);
        free.remove((Integer) column);
        return column;
    }

    /** Where labels are numbers, values can look like them, so then it takes all of them in the leftmost column. */
    private boolean holdsLabels(int column, GroupLabels group) {
        List<String> texts = texts(column);
        if (group.find(header.get(column)) >= 0) {
            return false;
        }
        return texts.stream().anyMatch(text -> !isNumber(text) && group.find(text) >= 0)
                || (column == free.get(0)
                        && texts.stream()
                                .map(group::find)
                                .collect(Collectors.toSet())
                                .equals(IntStream.range(0, group.size()).boxed().collect(Collectors.toSet()))
                        && (firstRow == 1 || free.size() != group.size() || shape.isList()));
    }

    private boolean namesHeader(GroupLabels group) {
        return free.stream().anyMatch(column -> group.find(header.get(column)) >= 0);
    }

    /** Which of the groups without a column runs along the header, or -1 if the one such group runs down the rows. */
    private int acrossHeader(int[] absent) {
        int last = absent[absent.length - 1];
        if (shape.isList() && rows() > 1 && !namesHeader(shape.by().get(0))) {
            return -1;
        }
        return namesHeader(shape.by().get(last))
                ? last
                : Arrays.stream(absent)
                        .filter(k -> namesHeader(shape.by().get(k)))
                        .findFirst()
                        .orElse(last);
    }

    private int[] places(int column, GroupLabels group) {
        List<String> texts = texts(column);
        int[] places = texts.stream().mapToInt(group::find).toArray();
        for (int row = 0; row < places.length; row++) {
            if (places[row] < 0) {
                throw line(row).error("in " + shape.name() + ", " + group.unknown(texts.get(row)));
            }
        }
        return places;
    }

    private int[] unlabelledRows(GroupLabels group) {
        if (rows() != group.size()) {
            throw grid.line(0)
                    .error(shape.name() + " has " + Words.count(rows(), "row") + " without labels; it needs "
                            + shape.needs());
        }
        requireInOrder(
                namesHeader(group)
                        ? free.stream()
                                .mapToInt(column -> group.find(header.get(column)))
                                .filter(place -> place >= 0)
                                .toArray()
                        : new int[0],
                "rows");
        return IntStream.range(0, rows()).toArray();
    }

    private int[] headerPlaces(GroupLabels group, int[] keys) {
        List<String> names = free.stream().map(header::get).toList();
        boolean labelled = names.stream().allMatch(name -> group.find(name) >= 0);
        if (labelled || !areUnnamed(names)) {
            return group.eachOnce(names, index -> grid.line(0), "the header of " + shape.name());
        }
        if (names.size() != group.size()) {
            throw grid.line(0)
                    .error(shape.name() + " has " + Words.count(names.size(), "column") + " without labels; it needs "
                            + shape.needs());
        }
        int twin = shape.by().indexOf(group);
        requireInOrder(
                keys[twin] >= 0
                        ? Arrays.stream(places(keys[twin], group)).distinct().toArray()
                        : new int[0],
                "columns");
        return IntStream.range(0, names.size()).toArray();
    }

    private void requireInOrder(int[] otherSide, String side) {
        if (IntStream.range(1, otherSide.length).anyMatch(i -> otherSide[i] < otherSide[i - 1])) {
            throw grid.line(0)
                    .error(
                            "the " + side + " of " + shape.name()
                                    + " have no labels, so they could follow the model's order or the file's other side; label them");
        }
    }

    private int valueColumn(@Nullable Node column) {
        String wanted = GroupLabels.headerKey(column == null ? shape.name() : column.asText("column"));
        List<Integer> named = free.stream()
                .filter(each -> GroupLabels.headerKey(header.get(each)).equals(wanted))
                .toList();
        List<String> names = free.stream().map(header::get).toList();
        if (named.size() == 1 || (column == null && free.size() == 1)) {
            return (named.isEmpty() ? free : named).get(0);
        }
        throw column != null
                ? column.error(
                        "in " + grid.line(0).source() + ", " + Words.unknown("column", column.asText("column"), names))
                : grid.line(0)
                        .error(
                                free.isEmpty()
                                        ? shape.name() + " has no column of values"
                                        : shape.name() + " could be any of the columns " + Words.list(names)
                                                + "; say which with \"column\"");
    }

    private static boolean hasHeader(Grid grid, TableShape shape) {
        List<String> first = grid.rows().get(0);
        // Labels that are numbers make a header of numbers, which shows in there being one row too many.
        boolean numbered = shape.by().stream()
                        .anyMatch(group -> first.size() == group.size()
                                && (counts(first) || first.stream().allMatch(text -> group.find(text) >= 0)))
                && !shape.curve()
                && grid.rows().size() == 1 + shape.size() / first.size();
        return numbered
                || first.stream()
                        .anyMatch(text -> !isNumber(text)
                                && !Dates.looksLikeOne(text)
                                && shape.by().stream().allMatch(group -> group.find(text) < 0)
                                && !isMistypedLabel(grid, text))
                || first.stream().noneMatch(TableLayout::isNumber);
    }

    /** The first line of a headerless table has a label and then numbers, like all the others. */
    private static boolean isMistypedLabel(Grid grid, String text) {
        List<String> first = grid.rows().get(0);
        return !text.isEmpty() && first.size() == 2 && first.get(0).equals(text) && isNumber(first.get(1));
    }

    /** Whether these are the names that rows or columns get when they have no labels. */
    public static boolean areUnnamed(List<String> names) {
        return names.stream().allMatch(UNNAMED.asMatchPredicate()) || counts(names);
    }

    /** Whether these are the numbers that R or pandas gives to rows or columns. */
    private static boolean counts(List<String> texts) {
        return IntStream.of(0, 1)
                .anyMatch(from -> IntStream.range(0, texts.size())
                        .allMatch(i -> texts.get(i).equals(String.valueOf(from + i))));
    }

    public static boolean isNumber(String text) {
        return text.matches("[-+\u2212]?[.,]?[0-9][0-9.,'\u2019/\\p{Z}]*([eE][-+]?[0-9]+)?|(?i:-?inf)")
                && !text.matches(".*/.*/.*");
    }

    private static List<String> column(Grid grid, int column, int from) {
        return grid.rows().stream().skip(from).map(row -> row.get(column)).toList();
    }

    private List<String> texts(int column) {
        return column(grid, column, firstRow);
    }

    private int rows() {
        return grid.rows().size() - firstRow;
    }

    private int stride(int group) {
        return shape.by().stream().skip(group + 1L).mapToInt(GroupLabels::size).reduce(1, Math::multiplyExact);
    }

    private Location line(int row) {
        return grid.line(firstRow + row);
    }
}
