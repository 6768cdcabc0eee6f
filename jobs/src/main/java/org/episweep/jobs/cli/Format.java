package org.episweep.jobs.cli;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.schemas.ColumnNames;
import org.episweep.schemas.Json;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** The values of {@code --format}, each of which prints rows in its own way. */
enum Format {
    TABLE,
    CSV,
    JSON;

    /** Rows are printed as they arrive, so a table takes its columns' widths from this many rows at the start. */
    private static final int ROWS_MEASURED = 1000;

    private static final int TABLE_DIGITS = 8;

    /** Quotes text that has a semicolon or a tab, at which a reader that guesses the delimiter would split it, and text of only spaces, which pandas may take for a blank line. */
    private static final QuoteStrategy EXTRA_QUOTES = new QuoteStrategy() {
        @Override
        public boolean quoteValue(int line, int column, String text) {
            return text.contains(";") || text.contains("\t") || text.isBlank();
        }
    };

    /** Prints rows whose cells are null, numbers, text, lists or maps. */
    void print(List<String> header, Iterator<List<@Nullable Object>> rows, PrintWriter out) {
        switch (this) {
            case TABLE -> printTable(header, rows, out);
            case CSV -> {
                CsvWriter csv = CsvWriter.builder()
                        .lineDelimiter(LineDelimiter.LF)
                        .commentCharacter('\0')
                        .quoteStrategy(EXTRA_QUOTES)
                        .bufferSize(0)
                        .build(out);
                csv.writeRecord(csvRecord(header));
                printUntilClosed(rows, out, row -> csv.writeRecord(csvRecord(row)));
            }
            case JSON -> {
                List<String> keys = ColumnNames.numberRepeats(header);
                out.print("[");
                printUntilClosed(
                        rows,
                        out,
                        row -> out.print("\n  " + Json.line(jsonObject(keys, row)) + (rows.hasNext() ? "," : "\n")));
                out.println("]");
            }
        }
    }

    /** Prints a single row. As a table it has a line for each column, with all digits, and as JSON it is one object. */
    void printOne(List<String> header, List<@Nullable Object> row, PrintWriter out) {
        switch (this) {
            case TABLE -> {
                int width = header.stream().mapToInt(String::length).max().orElse(0);
                for (int i = 0; i < header.size(); i++) {
                    out.println(padded(header.get(i), width, false) + "  "
                            + Words.oneLine(cellText(row.get(i), "null", Words::number)));
                }
            }
            case CSV -> print(header, List.of(row).iterator(), out);
            case JSON -> out.println(Json.line(jsonObject(ColumnNames.numberRepeats(header), row)));
        }
    }

    /** Prints aligned columns under a header, with numbers to the right. */
    private static void printTable(List<String> header, Iterator<List<@Nullable Object>> rows, PrintWriter out) {
        Function<@Nullable Object, String> shown =
                cell -> Words.oneLine(cellText(cell, "null", value -> Words.number(value, TABLE_DIGITS)));
        List<List<@Nullable Object>> measuredRows = new ArrayList<>();
        int[] widths = header.stream().mapToInt(String::length).toArray();
        boolean[] numeric = new boolean[widths.length];
        while (measuredRows.size() < ROWS_MEASURED && rows.hasNext()) {
            List<@Nullable Object> row = rows.next();
            measuredRows.add(row);
            for (int i = 0; i < widths.length; i++) {
                widths[i] = Math.max(widths[i], shown.apply(row.get(i)).length());
                numeric[i] |= row.get(i) instanceof Number;
            }
        }
        Consumer<List<?>> line = row -> out.println(IntStream.range(0, widths.length)
                .mapToObj(i -> padded(shown.apply(row.get(i)), widths[i], numeric[i]))
                .collect(Collectors.joining("  "))
                .stripTrailing());
        line.accept(header);
        line.accept(Arrays.stream(widths).mapToObj("-"::repeat).toList());
        measuredRows.forEach(line);
        printUntilClosed(rows, out, line::accept);
    }

    /** Prints rows until they run out or the output is closed, as it is in a pipe to {@code head}. */
    private static void printUntilClosed(
            Iterator<List<@Nullable Object>> rows, PrintWriter out, Consumer<List<@Nullable Object>> print) {
        for (long count = 1; rows.hasNext() && (count % ROWS_MEASURED != 0 || !out.checkError()); count++) {
            print.accept(rows.next());
        }
    }

    /** Returns a row's fields. R skips a line whose only field is empty, even if quoted, so such a field is written as NA. */
    private static List<String> csvRecord(List<? extends @Nullable Object> row) {
        List<String> fields = row.stream().map(Format::csvCell).toList();
        return fields.equals(List.of("")) ? List.of("NA") : fields;
    }

    /** Returns a cell's text for CSV, with numbers in full and null as an empty field. */
    private static String csvCell(@Nullable Object cell) {
        String text = cellText(cell, "", Words::number);
        // A spreadsheet would run such text as a formula, and an apostrophe keeps it text.
        if (cell instanceof String
                && !text.isBlank()
                && "=+-@".indexOf(text.strip().charAt(0)) >= 0) {
            text = "'" + text;
        }
        return text;
    }

    /** Returns a cell as text, with a list or a map in JSON. */
    private static String cellText(
            @Nullable Object cell, String ifNull, java.util.function.DoubleFunction<String> numbers) {
        if (cell instanceof Double number) {
            return number.isNaN() ? "NaN" : numbers.apply(number);
        }
        return cell == null
                ? ifNull
                : cell instanceof Collection || cell instanceof Map ? Json.line(cell) : cell.toString();
    }

    private static Map<String, @Nullable Object> jsonObject(List<String> keys, List<@Nullable Object> row) {
        Map<String, @Nullable Object> object = new LinkedHashMap<>();
        for (int i = 0; i < keys.size(); i++) {
            object.put(keys.get(i), row.get(i));
        }
        return object;
    }

    private static String padded(String text, int width, boolean onLeft) {
        String padding = " ".repeat(Math.max(0, width - text.length()));
        return onLeft ? padding + text : text + padding;
    }
}
