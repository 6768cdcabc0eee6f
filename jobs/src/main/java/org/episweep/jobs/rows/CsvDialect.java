package org.episweep.jobs.rows;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.episweep.jobs.files.TextFile;
import org.episweep.solvers.tables.CellTexts;
import org.episweep.solvers.tables.Dates;

/**
 * A CSV file's delimiter and the line on which its table starts, as guessed from the first lines of the file.
 *
 * @param firstLine counted from 1
 * @param titleLines the number of lines with text above the table, other than a {@code sep=} line
 */
record CsvDialect(char delimiter, int firstLine, int titleLines) {
    /** Excel's way to declare a delimiter, such as {@code sep=;}. */
    private static final Pattern SEP_LINE = Pattern.compile("(?i)\"?sep=([^\"])\"?[,;\\t ]*");

    /** A line that holds more than delimiters, quotes and spaces. */
    private static final Pattern HAS_TEXT = Pattern.compile("(?s).*[^\\s,;|\"].*");

    /** A quote that opens a cell and is not closed. */
    private static final Pattern OPENS_CELL = Pattern.compile("(^|[,;\\t|])\"[^\"]*$");

    private static final int MAX_WRAPPED_LINES = 20;
    private static final int LINES_SEARCHED = 100;
    private static final int CHARACTERS_SEARCHED = 1 << 18;

    /**
     * Guesses a file's dialect, or gives nothing for a rows file without a header. A rows file starts at the line that
     * names the most known columns. Any other table may have no header, and starts below the lines that look like titles.
     */
    static Optional<CsvDialect> detect(TextFile file, TableKind kind, Predicate<String> isKnownColumn)
            throws IOException {
        List<String> lines = firstLines(file);
        int firstText = firstWithText(lines);
        Matcher declared = SEP_LINE.matcher(firstText < lines.size() ? lines.get(firstText) : "");
        if (declared.matches()) {
            lines.set(firstText, "");
        }
        char delimiter = declared.matches() ? declared.group(1).charAt(0) : delimiterByShape(lines);
        if (kind == TableKind.GRID) {
            return Optional.of(startingAt(firstBelowTitles(lines, delimiter, isKnownColumn), delimiter, lines));
        }
        // A tab is tried first, since it leaves the decimal commas of a single column whole.
        String candidates = declared.matches() ? declared.group(1) : "\t,;|" + (delimiter == ' ' ? " " : "");
        return byColumnNames(lines, candidates, isKnownColumn);
    }

    /** Whether a cell looks like a number in any country's spelling, such as {@code 1.234,5} or {@code 1 000}. */
    static boolean isNumeral(Cell cell) {
        return cell.text().matches("[-+\u2212]?[.,]?[0-9][0-9.,'\u2019\\p{Z}]*([eE][-+]?[0-9]+)?");
    }

    private static CsvDialect startingAt(int index, char delimiter, List<String> lines) {
        return new CsvDialect(delimiter, index + 1, (int)
                lines.stream().limit(index).filter(HAS_TEXT.asMatchPredicate()).count());
    }

    /**
     * Picks the line and the delimiter that give the most known column names. If no name is known, the header is the
     * first line that splits into several names, or else the first line with text. Of equals, the earliest wins.
     */
    private static Optional<CsvDialect> byColumnNames(
            List<String> lines, String delimiters, Predicate<String> isKnownColumn) {
        CsvDialect best = null;
        long bestScore = -1;
        int firstText = firstWithText(lines);
        for (int index = firstText; index < lines.size(); index++) {
            for (int i = 0; i < delimiters.length(); i++) {
                char delimiter = delimiters.charAt(i);
                List<String> names = roughCells(lines.get(index), delimiter).stream()
                        .map(Cell::text)
                        .filter(text -> !text.isEmpty())
                        .toList();
                long known = names.stream().filter(isKnownColumn).count();
                boolean severalNames = names.size() > 1
                        && delimiter != ' '
                        && (index == firstText
                                || names.stream().allMatch(name -> name.matches("[\\p{L}_][\\p{L}\\p{Nd}_]*")));
                long score = known > 0 ? 1 + known : severalNames ? 1 : 0;
                if (!names.isEmpty() && score > bestScore) {
                    bestScore = score;
                    best = startingAt(index, delimiter, lines);
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /**
     * The first delimiter that splits most lines, or that comes before a number on several. A comma is tried after the
     * others, since it may be a decimal mark, and a space last of all. A single column gets a tab.
     */
    private static char delimiterByShape(List<String> allLines) {
        List<String> lines = allLines.stream().filter(line -> !line.isBlank()).toList();
        List<String> body = lines.size() > 1 ? lines.subList(1, lines.size()) : lines;
        if (lines.size() > 1
                && lines.get(0).matches("\"?[\\p{L}_.]+\"?")
                && body.stream().allMatch(line -> line.matches("-?[0-9]+(,[0-9]+)?"))) {
            // One word above numbers such as 0,25 is a single column with decimal commas.
            return '\t';
        }
        for (char delimiter : new char[] {'\t', ';', '|', ','}) {
            long splitLines = lines.stream()
                    .filter(line -> splitOutsideQuotes(line, delimiter).size() > 1)
                    .count();
            long linesWithNumbers = lines.stream()
                    .filter(line -> roughCells(line, delimiter).stream().skip(1).anyMatch(CsvDialect::isNumeral))
                    .count();
            if (2 * splitLines > lines.size() || linesWithNumbers > 1) {
                return delimiter;
            }
        }
        boolean endInNumbers = body.stream().allMatch(line -> line.matches(" *\\S.* [-+]?[0-9.]+([eE][-+]?[0-9]+)? *"));
        // Under a header of one word, "1 000" and "group 2" are single cells.
        boolean oneColumn = lines.size() < 2
                || (lines.get(0).matches("[\\p{L}_.]+")
                        && body.stream().allMatch(line -> line.matches("[0-9]{1,3}( [0-9]{3})*|\\p{L}+ [0-9]+")));
        return endInNumbers && !oneColumn ? ' ' : '\t';
    }

    /** The index of the first line that has cells and does not look like a title. */
    private static int firstBelowTitles(List<String> lines, char delimiter, Predicate<String> isKnownColumn) {
        int[] filled = IntStream.range(0, lines.size())
                .filter(index -> !roughCells(lines.get(index), delimiter).isEmpty())
                .toArray();
        List<List<Cell>> rows = IntStream.of(filled)
                .mapToObj(index -> roughCells(lines.get(index), delimiter))
                .toList();
        for (int k = 0; k < rows.size(); k++) {
            boolean namesColumns = rows.get(k).size() > 1
                    && rows.get(k).stream().map(Cell::text).anyMatch(isKnownColumn);
            if (k == rows.size() - 1 || namesColumns || !isTitle(rows.get(k), rows.subList(k + 1, rows.size()))) {
                return filled[k];
            }
        }
        // No line has cells, but the table may start beyond the lines that were searched.
        return lines.size();
    }

    /** Whether a line is too narrow to belong to the table below it, or is words that stand above the table's header. */
    private static boolean isTitle(List<Cell> line, List<List<Cell>> below) {
        List<Cell> next = below.get(0);
        int width = below.stream().mapToInt(List::size).max().orElseThrow();
        // R's header is one cell short of its rows, so a quoted name above two columns is not a title.
        boolean quotedName = line.get(0).quoted() && line.get(0).text().matches("[\\p{L}_.]+");
        boolean narrow = line.size() < width - 1 || (line.size() == 1 && width == 2 && !quotedName);
        if (narrow
                && !line.stream().allMatch(CsvDialect::isNumeral)
                && (line.size() == 1 || line.size() != next.size())) {
            return true;
        }
        return line.stream().noneMatch(CsvDialect::isNumeral)
                && next.size() >= Math.min(width, line.size())
                && (line.size() < next.size()
                        || line.stream().anyMatch(cell -> cell.text().contains(" ")))
                && next.stream().allMatch(CsvDialect::couldNameColumn)
                && below.stream().flatMap(List::stream).anyMatch(CsvDialect::isNumeral);
    }

    private static boolean couldNameColumn(Cell cell) {
        return cell.text().isEmpty()
                ? !cell.quoted()
                : cell.text().matches("\\p{L}.*")
                        && !Dates.isDate(cell.text())
                        && (cell.quoted() || !CellTexts.isMissing(cell.text()));
    }

    /** A line's cells, up to the last that is not empty. Unlike a CSV parser, this accepts a title's stray quote. */
    private static List<Cell> roughCells(String line, char delimiter) {
        List<Cell> cells = new ArrayList<>();
        for (String written : splitOutsideQuotes(line, delimiter)) {
            if (delimiter != ' ' || !written.isEmpty()) {
                String text = written.replace('"', ' ').replace('\u00a0', ' ').strip();
                cells.add(new Cell.Text(text, written.strip().startsWith("\"")));
            }
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).text().isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    private static List<String> splitOutsideQuotes(String line, char delimiter) {
        List<String> parts = new ArrayList<>();
        int start = 0;
        for (int i = 0; i < line.length(); i++) {
            if (line.charAt(i) == '"' && (i == 0 || !Character.isLetterOrDigit(line.charAt(i - 1)))) {
                // Skips to the closing quote, if there is one. A quote inside a word, as in 5", opens nothing.
                i = Math.max(i, line.indexOf('"', i + 1));
            } else if (line.charAt(i) == delimiter) {
                parts.add(line.substring(start, i));
                start = i + 1;
            }
        }
        parts.add(line.substring(start));
        return parts;
    }

    /** The index of the first line that has text, or the number of lines if none has. */
    private static int firstWithText(List<String> lines) {
        return (int)
                lines.stream().takeWhile(HAS_TEXT.asMatchPredicate().negate()).count();
    }

    private static List<String> firstLines(TextFile file) throws IOException {
        try (Reader reader = file.open()) {
            char[] head = new char[CHARACTERS_SEARCHED];
            int filled = 0;
            for (int read = 0;
                    read >= 0 && filled < head.length;
                    read = reader.read(head, filled, head.length - filled)) {
                filled += read;
            }
            return withWrappedCellsJoined(
                    new String(head, 0, filled).lines().limit(LINES_SEARCHED).toList());
        }
    }

    /** Joins the lines of a quoted cell that a spreadsheet has wrapped. Empty lines take their places, to keep the numbering. */
    private static List<String> withWrappedCellsJoined(List<String> written) {
        List<String> lines = new ArrayList<>(written);
        for (int i = 0; i < lines.size(); i++) {
            StringBuilder joined = new StringBuilder(lines.get(i));
            int last = i;
            while (last + 1 < Math.min(lines.size(), i + MAX_WRAPPED_LINES)
                    && hasOpenQuote(joined)
                    && OPENS_CELL.matcher(joined).find()) {
                joined.append(' ').append(lines.get(++last));
            }
            if (last > i && !hasOpenQuote(joined)) {
                lines.set(i, joined.toString());
                Collections.fill(lines.subList(i + 1, last + 1), "");
            }
        }
        return lines;
    }

    private static boolean hasOpenQuote(CharSequence line) {
        return line.chars().filter(c -> c == '"').count() % 2 == 1;
    }
}
