package org.episweep.solvers.tables;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Numerals;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of a table's columns gives the time, for curves and for data alike. Published files often have several
 * candidates, such as a record number, a day of the month, a date and a time of day.
 */
public final class TimeColumnFinder {
    /** R counts the days of this century from above this number, and spreadsheets from higher still. */
    private static final double MIN_SERIAL_DATE = 10_000;

    private static final int NONE = -1;

    /** So many cells of a column are enough to tell whether it holds dates. */
    private static final int CELLS_SAMPLED = 20;

    private static final Pattern TIME_OF_DAY = Pattern.compile("(?i)[0-9]{1,2}[:h][0-9]{2}.*|[0-9]{1,2} ?[ap]m");
    private static final Pattern LONGER_UNIT = Pattern.compile("(.*_)?(iso|epi)?(week|month|year|quarter)s?(_.*)?");

    private final Grid grid;
    private final int firstRow;
    private final @Nullable LocalDate startDate;

    /** Prepares to search a grid. {@code firstRow} is 1 under a header, and otherwise 0. */
    public TimeColumnFinder(Grid grid, int firstRow, @Nullable LocalDate startDate) {
        this.grid = grid;
        this.firstRow = firstRow;
        this.startDate = startDate;
    }

    /** The times of data, if a header or a single column of dates shows them among these columns. */
    public Optional<TimeColumn> forData(List<Integer> candidates) {
        return shown(candidates, false).map(this::reported);
    }

    /** The times in a column that the user has named, which holds dates or numbers. */
    public TimeColumn in(int column) {
        return reported(
                texts(column).stream().anyMatch(Dates::looksLikeOne) || holdsDates(column)
                        ? dates(column)
                        : numbers(column, false));
    }

    /** The times of a curve, from the leftmost of these columns unless a header or a column of dates shows another. */
    TimeColumn forCurve(List<Integer> candidates) {
        return reported(shown(candidates, true).orElseGet(() -> {
            boolean numbered = firstRow == 1
                    && candidates.size() > 1
                    && grid.rows().get(0).size() > 2
                    && !headerKey(candidates.get(0)).isEmpty()
                    && CellTexts.namesRowNumbers(header(candidates.get(0)));
            int column = candidates.get(numbered ? 1 : 0);
            return texts(column).stream().anyMatch(Dates::looksLikeOne) ? dates(column) : numbers(column, true);
        }));
    }

    private TimeColumn reported(TimeColumn time) {
        time.columns().forEach(column -> grid.report().use(grid, firstRow, column, "the time"));
        return time;
    }

    /** The times that a header or a column of dates shows. Only a curve may take the first of several such columns. */
    private Optional<TimeColumn> shown(List<Integer> candidates, boolean curve) {
        int dateColumn = dateColumn(candidates, curve);
        int numberColumn = Stream.of("time", "t", "day", "days")
                .mapToInt(name -> named(candidates, name))
                .filter(column ->
                        column != NONE && column != dateColumn && (dateColumn == NONE || !isTimeOfDay(column)))
                .findFirst()
                .orElse(NONE);
        if (dateColumn != NONE) {
            return Optional.of(numberColumn == NONE ? dates(dateColumn) : either(numberColumn, dateColumn, curve));
        }
        if (numberColumn != NONE && headerKey(numberColumn).equals("day") && named(candidates, "month") != NONE) {
            return Optional.of(fromParts(named(candidates, "year"), named(candidates, "month"), numberColumn));
        }
        return numberColumn == NONE ? Optional.empty() : Optional.of(numbers(numberColumn, false));
    }

    /** The column named time if it holds dates, or else the one named date, or else one that holds dates. */
    private int dateColumn(List<Integer> candidates, boolean firstOfSeveral) {
        List<Integer> dated = candidates.stream().filter(this::holdsDates).toList();
        if (named(dated, "time") != NONE) {
            return named(dated, "time");
        }
        int date = named(candidates, "date");
        if (date != NONE && (!firstOfSeveral || dated.contains(date) || dated.isEmpty())) {
            return date;
        }
        // A column with one date throughout, such as the day of publication, is not the time of any row.
        List<Integer> varying = dated.stream()
                .filter(column -> texts(column).stream().distinct().limit(2).count() > 1
                        || grid.rows().size() == firstRow + 1)
                .toList();
        if (varying.size() > 1 && !firstOfSeveral && named(candidates, "time") == NONE) {
            throw grid.line(0)
                    .error("the time could be any of "
                            + Words.list(varying.stream().map(this::header).toList())
                            + "; rename the right column to date,"
                            + " and for counts choose the column that ends each interval");
        }
        return varying.isEmpty()
                ? NONE
                : varying.stream()
                        .filter(column -> !headerKey(column).matches("(.*_)?(end\\w*|until|to|stop)(_.*)?"))
                        .findFirst()
                        .orElse(varying.get(0));
    }

    /** Chooses between a column of numbers and one of dates, and warns if the two should agree and do not. */
    private TimeColumn either(int numberColumn, int dateColumn, boolean curve) {
        boolean saysTime = headerKey(numberColumn).matches("time|t");
        boolean preferred =
                curve ? numberColumn < dateColumn : headerKey(numberColumn).equals("time");
        double[] days;
        try {
            days = Dates.days(texts(dateColumn), this::line, startDate != null ? startDate : Dates.ANY_START);
        } catch (InputException unreadable) {
            if (saysTime && preferred) {
                return numbers(numberColumn, false);
            }
            throw unreadable;
        }
        double[] offsets = IntStream.range(0, days.length)
                .mapToDouble(row -> Numerals.parse(grid.rows()
                                        .get(firstRow + row)
                                        .get(numberColumn)
                                        .replace(',', '.'))
                                .orElse(Double.NaN)
                        - days[row])
                .distinct()
                .toArray();
        boolean inStep = offsets.length == 1 && !Double.isNaN(offsets[0]);
        boolean useNumbers = (saysTime || inStep) && (preferred || startDate == null);
        if (startDate != null && (inStep ? offsets[0] != 0 : saysTime)) {
            grid.report()
                    .warn(
                            grid.line(0),
                            Words.quote(header(numberColumn)) + " is not the number of days from the start_date to "
                                    + Words.quote(header(dateColumn)) + ", and "
                                    + Words.quote(header(useNumbers ? numberColumn : dateColumn))
                                    + " is taken for the time; remove the wrong one");
        }
        return useNumbers ? numbers(numberColumn, false) : dates(dateColumn);
    }

    private TimeColumn dates(int column) {
        List<String> texts = filledTexts(column);
        if (texts.stream().allMatch(text -> Numerals.parse(text).isPresent() && !Dates.isCompact(text))) {
            if (Numerals.parse(texts.get(0)).orElseThrow() > MIN_SERIAL_DATE) {
                throw line(0).error("the date " + texts.get(0)
                        + " is a spreadsheet's or R's day number; save dates as 2020-03-23");
            }
            return numbers(column, false);
        }
        return new TimeColumn(List.of(column), Dates.days(texts, this::line, startDate), true, false);
    }

    private TimeColumn fromParts(int year, int month, int day) {
        if (year == NONE) {
            throw grid.line(0)
                    .error(
                            "day is a day of the month, and there is no year; add a column date, with dates such as 2020-03-23");
        }
        List<String> dates = grid.rows().stream()
                .skip(firstRow)
                .map(row -> row.get(year) + "-" + row.get(month) + "-" + row.get(day))
                .toList();
        return new TimeColumn(List.of(year, month, day), Dates.days(dates, this::line, startDate), true, false);
    }

    private TimeColumn numbers(int column, boolean isGuess) {
        List<String> texts = filledTexts(column);
        // Adding 0.0 turns -0.0 into 0.0, so that the two are one time.
        double[] times = IntStream.range(0, texts.size())
                .mapToDouble(row -> grid.number(firstRow + row, column, "the time") + 0.0)
                .toArray();
        if (startDate != null && Arrays.stream(times).allMatch(time -> time > MIN_SERIAL_DATE)) {
            grid.report()
                    .warn(
                            line(0),
                            "the time " + texts.get(0)
                                    + " is read as days from the start_date; if it is a spreadsheet's or R's day number, save dates as 2020-03-23");
        } else if (startDate != null && LONGER_UNIT.matcher(headerKey(column)).matches()) {
            grid.report()
                    .warn(
                            grid.line(0),
                            Words.quote(header(column))
                                    + " is read as days from the start_date; give days, dates, or weeks such as 2020-W10");
        }
        return new TimeColumn(List.of(column), times, false, isGuess);
    }

    private boolean holdsDates(int column) {
        List<String> sample = grid.rows().stream()
                .skip(firstRow)
                .map(row -> row.get(column))
                .filter(text -> !CellTexts.isMissing(text))
                .limit(CELLS_SAMPLED)
                .toList();
        return 2
                        * sample.stream()
                                .filter(text -> Dates.isCompact(text) ? startDate != null : Dates.isDate(text))
                                .count()
                > sample.size();
    }

    private boolean isTimeOfDay(int column) {
        return texts(column).stream()
                .allMatch(text ->
                        CellTexts.isMissing(text) || TIME_OF_DAY.matcher(text).matches());
    }

    /** The one among these columns that has this name, or NONE. */
    private int named(List<Integer> columns, String name) {
        List<Integer> found = columns.stream()
                .filter(column -> headerKey(column).equals(name))
                .toList();
        List<Integer> exact =
                found.stream().filter(column -> header(column).equals(name)).toList();
        if (found.size() > 1 && exact.size() != 1) {
            throw grid.line(0).error("two columns are named " + Words.quote(name) + "; keep one");
        }
        return found.isEmpty() ? NONE : (exact.isEmpty() ? found : exact).get(0);
    }

    /** A column's texts, none of which may be missing. */
    private List<String> filledTexts(int column) {
        List<String> texts = texts(column);
        for (int row = 0; row < texts.size(); row++) {
            if (CellTexts.isMissing(texts.get(row))) {
                throw line(row)
                        .error((header(column).isEmpty() ? "the time" : Words.cut(header(column)))
                                + " is empty; fill it in, or remove the row");
            }
        }
        return texts;
    }

    private List<String> texts(int column) {
        return grid.column(column, firstRow);
    }

    private String header(int column) {
        return firstRow == 0 ? "" : grid.rows().get(0).get(column);
    }

    private String headerKey(int column) {
        return GroupLabels.headerKey(header(column));
    }

    private Location line(int rowOfValues) {
        return grid.line(firstRow + rowOfValues);
    }
}
