package org.episweep.jobs.rows;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.files.TextFile;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.tables.CellTexts;
import org.episweep.solvers.tables.FileReport;

/**
 * Some columns of a CSV or Parquet file that has one draw in each row, as CmdStan, monty and R's posterior package write them.
 *
 * @param header all the file's columns
 * @param numbers the values of each numeric column that was asked for, and likewise {@code labels}
 */
public record DrawsFile(
        List<String> header, Map<String, double[]> numbers, Map<String, List<String>> labels, int size) {
    /** The comment with which CmdStan ends the draws of its warm-up, if it was asked to save those. */
    private static final String END_OF_WARM_UP = "# Adaptation terminated";

    /** The columns to read, by their names in the header. */
    public record Choice(Collection<String> numbers, Collection<String> labels) {}

    /**
     * Reads a file, skipping the lines that start with #. Every cell of a chosen numeric column must hold a number.
     *
     * @param isKnownColumn whether a text is the name of a column that the caller reads, which helps to find the header
     * @param choose is given the header
     */
    public static DrawsFile read(
            Place file, Predicate<String> isKnownColumn, Function<List<String>, Choice> choose, FileLog log) {
        TextFile text = TableReader.isParquet(file) ? null : TextFile.of(file, Limits.ROWS_FILE_BYTES, log::warn);
        TableReader table = text == null
                ? new ParquetTableReader(file, TableKind.ROWS, isKnownColumn)
                : new CsvTableReader(file, text.withoutComments(), TableKind.ROWS, isKnownColumn);
        Columns columns =
                new Columns(table, choose, text == null ? 0 : lastLineOfWarmUp(file, text), log.reportOn(file));
        table.forEachRow(columns::add, columns.report);
        return columns.finish(Location.of(file.name()));
    }

    private static int lastLineOfWarmUp(Place file, TextFile text) {
        try (BufferedReader lines = new BufferedReader(text.open())) {
            int number = 1;
            for (String line = lines.readLine(); line != null; line = lines.readLine(), number++) {
                if (line.startsWith(END_OF_WARM_UP)) {
                    return number;
                }
            }
            return 0;
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    /** Collects the chosen columns as the rows stream past. */
    private static final class Columns {
        private final TableReader table;
        private final Function<List<String>, Choice> choose;
        private final int lastLineOfWarmUp;
        private final FileReport report;
        private final NumberParser parser;
        private final List<String> header = new ArrayList<>();
        private final Map<Integer, DoubleStream.Builder> numbers = new TreeMap<>();
        private final Map<Integer, List<String>> labels = new TreeMap<>();
        private int size;
        private int warmUp;

        Columns(TableReader table, Function<List<String>, Choice> choose, int lastLineOfWarmUp, FileReport report) {
            this.table = table;
            this.choose = choose;
            this.lastLineOfWarmUp = lastLineOfWarmUp;
            this.report = report;
            parser = table.numberParser(this::forEachNumericCell, report);
        }

        void add(Row row) {
            if (header.isEmpty()) {
                addHeader(row);
            } else if (row.line().line() < lastLineOfWarmUp) {
                warmUp++;
            } else {
                numbers.forEach((column, values) ->
                        values.add(number(row.cells().get(column), header.get(column), row.line())));
                labels.forEach((column, values) ->
                        values.add(row.cells().get(column).text().strip().intern()));
                TableKind.ROWS.requireWithinLimits(++size, (long) size * (numbers.size() + labels.size()), row.line());
            }
        }

        private void addHeader(Row row) {
            row.cells().forEach(cell -> header.add(cell.asName()));
            Choice choice = choose.apply(List.copyOf(header));
            for (String name : choice.numbers()) {
                if (Collections.frequency(header, name) > 1) {
                    throw row.line().error("two columns are named " + Words.quote(name) + "; keep one");
                }
                numbers.put(header.indexOf(name), DoubleStream.builder());
                report.use(name, "draws");
            }
            for (String name : choice.labels()) {
                labels.put(header.indexOf(name), new ArrayList<>());
                report.use(name, "the choice of each point's draws");
            }
        }

        private double number(Cell cell, String name, Location at) {
            String text = cell.text().strip();
            if (CellTexts.isMissing(text)) {
                throw at.error(Words.cut(name) + " is missing in this draw; give it a number, or remove the row");
            }
            return cell instanceof Cell.Typed typed && typed.value() instanceof Number number
                    ? number.doubleValue()
                    : parser.parse(text, name, at);
        }

        private void forEachNumericCell(ObjIntConsumer<String> action) {
            table.forEachRow(
                    row -> numbers.keySet()
                            .forEach(column ->
                                    action.accept(row.cells().get(column).text(), column)),
                    new FileReport("", warning -> {}));
        }

        DrawsFile finish(Location file) {
            parser.requireUnambiguous();
            if (size == 0) {
                throw file.error("there are no draws under the header");
            }
            report.countRows(header.stream().filter(name -> !name.isEmpty()).toList(), size);
            report.skip(warmUp, "of warm-up");
            return new DrawsFile(
                    List.copyOf(header),
                    numbers.entrySet().stream()
                            .collect(Collectors.toMap(
                                    each -> header.get(each.getKey()),
                                    each -> each.getValue().build().toArray())),
                    labels.entrySet().stream()
                            .collect(Collectors.toMap(each -> header.get(each.getKey()), Map.Entry::getValue)),
                    size);
        }
    }
}
