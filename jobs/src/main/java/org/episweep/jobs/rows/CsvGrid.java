package org.episweep.jobs.rows;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.files.TextFile;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.tables.Dates;
import org.episweep.solvers.tables.Grid;

/** A table in delimited text. Its header may be labels or be absent, so it is found by its shape and not by names. */
final class CsvGrid implements Grid {
    private final List<List<String>> rows = new ArrayList<>();
    private final List<Location> lines = new ArrayList<>();
    private final CsvNumbers numbers;

    private CsvGrid(List<CsvRecords.Line> records, char delimiter) {
        int width = records.get(0).width();
        // R's write.table leaves the row names out of the header altogether.
        boolean shortHeader = records.size() > 1
                && records.get(1).width() == width + 1
                && records.get(0).cells().stream().allMatch(cell -> cell.quoted() || !isNumeral(cell.text()))
                && records.stream()
                        .skip(1)
                        .allMatch(line -> line.cells().size() > width
                                && (line.cells().get(0).quoted() || line.width() == width + 1));
        int columns = width + (shortHeader ? 1 : 0);
        for (CsvRecords.Line line : records) {
            List<String> cells = Stream.concat(
                            Stream.of("").filter(name -> shortHeader && rows.isEmpty()),
                            line.cells().stream().map(CsvRecords.Cell::text))
                    .toList();
            if (cells.size() < columns || line.width() > columns) {
                throw line.location()
                        .error("this row has "
                                + Words.count(Math.max(line.width(), Math.min(cells.size(), columns)), "cell")
                                + " and the first has " + columns
                                + "; give each column a cell, and quote any that holds the delimiter");
            }
            rows.add(cells.subList(0, columns));
            lines.add(line.location());
        }
        numbers = new CsvNumbers(delimiter, action -> rows.forEach(row -> row.forEach(action)));
    }

    static Grid read(Place place, Consumer<String> warnings) {
        TextFile file = TextFile.of(place, Limits.ROWS_FILE_BYTES, warnings);
        try {
            List<String> head = CsvDialect.firstLines(file);
            Matcher declared = CsvDialect.SEPARATOR_LINE.matcher(head.isEmpty() ? "" : head.get(0));
            int top = declared.matches() && !declared.group(1).equals("\"") ? 1 : 0;
            char delimiter = top == 1 ? declared.group(1).charAt(0) : delimiter(head);
            int first = firstOfTable(head, top, delimiter);
            List<CsvRecords.Line> records = records(file, place, delimiter, first + 1);
            if (head.subList(top, first).stream()
                    .anyMatch(line -> !roughCells(line, delimiter).isEmpty())) {
                warnings.accept(
                        records.get(0).location() + ": the table starts here, and the text above it is skipped");
            }
            int end = records.size();
            while (end > 2 && records.get(0).width() > 1 && isNote(records.get(end - 1))) {
                end--;
            }
            if (end < records.size()) {
                warnings.accept(
                        records.get(end).location() + ": the text from here on is taken for notes, and skipped");
            }
            if (records.get(end - 1).looksLikeTotal()) {
                warnings.accept(
                        records.get(end - 1).location()
                                + ": this row looks like a spreadsheet's total, and is read like the others; delete it if it is one");
            }
            return new CsvGrid(records.subList(0, end), delimiter);
        } catch (IOException e) {
            throw place.unreadable(e);
        }
    }

    @Override
    public List<List<String>> rows() {
        return rows;
    }

    @Override
    public Location line(int row) {
        return lines.get(row);
    }

    @Override
    public double number(int row, int column, String what) {
        String text = rows.get(row).get(column);
        if (Cells.isMissing(text)) {
            throw line(row).error(what + " is missing here; give it a number");
        }
        return numbers.parse(text, what, line(row));
    }

    @Override
    public void requireUnambiguous() {
        numbers.requireUnambiguous();
    }

    private static List<CsvRecords.Line> records(TextFile file, Place place, char delimiter, int firstLine)
            throws IOException {
        List<CsvRecords.Line> lines = new ArrayList<>();
        long cells = 0;
        try (CsvRecords records = new CsvRecords(file, place.name(), delimiter, firstLine)) {
            for (CsvRecords.Line line = records.next(); line != null; line = records.next()) {
                lines.add(
                        delimiter != ' '
                                ? line
                                : new CsvRecords.Line(
                                        line.cells().stream()
                                                .filter(cell -> cell.quoted()
                                                        || !cell.text().isEmpty())
                                                .toList(),
                                        line.location()));
                cells += line.cells().size();
                Grids.requireRoom(cells, line.location());
            }
        }
        if (lines.isEmpty()) {
            throw Location.of(place.name()).error("the file is empty");
        }
        return lines;
    }

    /** The first that parts most lines. A comma comes late, since it may be decimal. */
    private static char delimiter(List<String> head) {
        List<String> lines = head.stream().filter(line -> !line.isBlank()).toList();
        boolean oneColumn = lines.size() > 1
                && lines.get(0).matches("\"?[\\p{L}_.]+\"?")
                && lines.stream().skip(1).allMatch(line -> line.matches("-?[0-9]+(,[0-9]+)?"));
        for (char delimiter : oneColumn ? new char[0] : new char[] {'\t', ';', '|', ','}) {
            List<String> parted = lines.stream()
                    .filter(line -> unquoted(line).indexOf(delimiter) >= 0)
                    .toList();
            if (2 * parted.size() > lines.size()
                    || parted.stream()
                                    .filter(line -> roughCells(line, delimiter).stream()
                                            .skip(1)
                                            .anyMatch(CsvGrid::isNumeral))
                                    .count()
                            > 1) {
                return delimiter;
            }
        }
        boolean spaced = lines.stream()
                        .skip(lines.size() > 1 ? 1 : 0)
                        .allMatch(line -> line.matches(" *\\S.* [-+]?[0-9.]+([eE][-+]?[0-9]+)? *"))
                && !lines.stream()
                        .skip(1)
                        .allMatch(line -> line.matches("[0-9]{1,3}( [0-9]{3})*|\\p{L}+ [0-9]+")
                                && lines.get(0).matches("[\\p{L}_.]+"));
        return spaced && !oneColumn ? ' ' : '\t';
    }

    /** Passes over titles: lines of words that are too narrow for the table, or that stand above its header. */
    private static int firstOfTable(List<String> head, int top, char delimiter) {
        List<Integer> filled = IntStream.range(top, head.size())
                .filter(i -> !roughCells(head.get(i), delimiter).isEmpty())
                .boxed()
                .toList();
        for (int k = 0; k + 1 < filled.size(); k++) {
            List<String> line = roughCells(head.get(filled.get(k)), delimiter);
            List<String> next = roughCells(head.get(filled.get(k + 1)), delimiter);
            List<List<String>> below = filled.stream()
                    .skip(k + 1L)
                    .map(i -> roughCells(head.get(i), delimiter))
                    .toList();
            int width = below.stream().mapToInt(List::size).max().orElse(0);
            boolean narrow = line.size() < width - 1
                    || (line.size() == 1 && width == 2 && !line.get(0).matches("\"[\\p{L}_.]+\""));
            boolean aboveHeader = line.stream().noneMatch(CsvGrid::isNumeral)
                    && next.stream()
                            .allMatch(cell ->
                                    cell.matches("(\"?\\p{L}.*)?") && !Cells.isMissing(cell.isEmpty() ? "-" : cell))
                    && below.stream().anyMatch(row -> row.stream().anyMatch(CsvGrid::isNumeral));
            if (!((narrow && !line.stream().allMatch(CsvGrid::isNumeral) && next.size() != line.size())
                    || aboveHeader
                    || (narrow && line.size() == 1 && !isNumeral(line.get(0))))) {
                return filled.get(k);
            }
        }
        return filled.isEmpty() ? top : filled.get(filled.size() - 1);
    }

    private static boolean isNote(CsvRecords.Line line) {
        String text = line.cells().get(0).text();
        return line.width() == 1
                && text.matches("(?s).*\\p{L}.*[: ].*")
                && !Dates.looksLikeOne(text.replace(":", " : "));
    }

    /** Up to the last that holds something. Good enough to judge a line, even a title with a stray quote. */
    private static List<String> roughCells(String line, char delimiter) {
        String plain = unquoted(line).strip().isEmpty()
                ? ""
                : delimiter == ' ' ? unquoted(line).strip().replaceAll(" +", " ") : unquoted(line);
        List<String> cells = new ArrayList<>(Arrays.stream(plain.split(Pattern.quote(String.valueOf(delimiter)), -1))
                .map(String::strip)
                .toList());
        while (!cells.isEmpty() && cells.get(cells.size() - 1).matches("(\"\")?")) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    /** The line without the delimiters that are in quotes. */
    private static String unquoted(String line) {
        return Pattern.compile("\"[^\"]*\"")
                .matcher(line)
                .replaceAll(quoted -> Matcher.quoteReplacement(quoted.group().replaceAll("[\t;|, ]", "0")));
    }

    private static boolean isNumeral(String text) {
        return text.matches("\"?[-+\u2212]?[.,]?[0-9][0-9.,'\u2019\\p{Z}]*([eE][-+]?[0-9]+)?\"?");
    }
}
