package org.episweep.jobs.rows;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.episweep.jobs.files.Hadoop;
import org.episweep.jobs.files.ParquetRecords;
import org.episweep.jobs.files.Place;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.solvers.formula.Numerals;
import org.episweep.solvers.tables.CellTexts;
import org.episweep.solvers.tables.FileReport;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table from a Parquet file, or from a folder of Parquet parts in the order of the numbers in their names. The
 * header holds the columns of all the parts, and a part that lacks a column has nulls in it.
 *
 * @param isKnownColumn whether the caller reads a column of this name
 */
record ParquetTableReader(Place place, TableKind kind, Predicate<String> isKnownColumn) implements TableReader {
    private static final Pattern DIGITS = Pattern.compile("[0-9]+");

    /** Orders names as people do, with part-2 before part-10. */
    private static final Comparator<String> NATURAL_ORDER = Comparator.comparing((String name) -> DIGITS.matcher(name)
                    .replaceAll(digits ->
                            "0".repeat(Math.max(0, 30 - digits.group().length())) + digits.group()))
            .thenComparing(Comparator.naturalOrder());

    static boolean isFolder(Place place) {
        try {
            return fileSystem(place).getFileStatus(place.hadoopPath()).isDirectory();
        } catch (IOException e) {
            throw place.unreadable(e);
        }
    }

    /** Reads a number that is stored as text as a CSV file with commas would be read. */
    @Override
    public NumberParser numberParser(NumberParser.LookAhead numericCells, FileReport report) {
        NumberParser asInCsv = new CsvNumbers(',', numericCells, report);
        return new NumberParser() {
            @Override
            public double parse(String text, String column, Location at) {
                return Numerals.parse(text)
                        .orElseGet(() -> (CellTexts.isNumber(text) ? asInCsv : FORMULA).parse(text, column, at));
            }

            @Override
            public void requireUnambiguous() {
                asInCsv.requireUnambiguous();
            }
        };
    }

    @Override
    public void forEachRow(Consumer<Row> action, FileReport report) {
        boolean folder = isFolder(place);
        try {
            FileSystem fileSystem = fileSystem(place);
            List<FileStatus> parts = parts(fileSystem, folder);
            List<String> header = columnsOfAll(fileSystem, parts);
            action.accept(new Row(header.stream().<Cell>map(Cell.Typed::new).toList(), wholeTable()));
            int empty = 0;
            for (FileStatus part : parts) {
                String source = folder ? place.name() + "/" + part.getPath().getName() : place.name();
                try (ParquetRecords records = new ParquetRecords(fileSystem, part)) {
                    empty += readPart(records, header, source, action);
                }
            }
            report.skip(empty, "with no values");
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw place.unreadable(e);
        }
    }

    /** Gives the action a part's rows, and returns how many it skipped as empty. An empty row of a sweep takes defaults. */
    private int readPart(ParquetRecords records, List<String> header, String source, Consumer<Row> action)
            throws IOException {
        int[] fields = header.stream().mapToInt(records.columns()::indexOf).toArray();
        PandasIndex.Range range = PandasIndex.of(records).range();
        int rangeColumn = range == null ? -1 : header.indexOf(range.name());
        int number = 0;
        int empty = 0;
        for (List<@Nullable Object> values = records.next(); values != null; values = records.next()) {
            List<Cell> cells = new ArrayList<>(fields.length);
            for (int field : fields) {
                cells.add(new Cell.Typed(field < 0 ? null : values.get(field)));
            }
            if (range != null && rangeColumn >= 0) {
                cells.set(rangeColumn, new Cell.Typed(range.start() + number * range.step()));
            }
            Row row = new Row(cells, new Location(source, ++number));
            if (kind == TableKind.GRID && row.filledWidth() == 0) {
                empty++;
            } else {
                action.accept(row);
            }
        }
        return empty;
    }

    /** The file itself, or a folder's Parquet files without the hidden ones and markers such as {@code _SUCCESS}. */
    private List<FileStatus> parts(FileSystem fileSystem, boolean folder) throws IOException {
        List<FileStatus> parts = Arrays.stream(fileSystem.listStatus(place.hadoopPath()))
                .filter(file -> !folder
                        || file.isDirectory()
                        || file.getPath().getName().matches("[^._].*\\.parquet"))
                .sorted(Comparator.comparing(file -> file.getPath().getName(), NATURAL_ORDER))
                .toList();
        if (parts.stream().anyMatch(FileStatus::isDirectory)) {
            throw wholeTable().error("the folder holds other folders; name one that holds only Parquet files");
        }
        if (parts.stream().mapToLong(FileStatus::getLen).sum() > Limits.ROWS_FILE_BYTES) {
            throw wholeTable().error("the rows are larger than the limit of " + (Limits.ROWS_FILE_BYTES >> 20) + " MB");
        }
        return parts;
    }

    /** Collects the column names from the parts' footers. A table that is too large or has no rows is refused here. */
    private List<String> columnsOfAll(FileSystem fileSystem, List<FileStatus> parts) throws IOException {
        Set<String> columns = new LinkedHashSet<>();
        long rows = 0;
        for (FileStatus part : parts) {
            try (ParquetRecords records = new ParquetRecords(fileSystem, part)) {
                PandasIndex index = PandasIndex.of(records);
                PandasIndex.Range range = index.range();
                if (range != null && (kind == TableKind.GRID || isKnownColumn.test(range.name()))) {
                    columns.add(range.name());
                }
                // A column's place decides its role only in a grid. In a sweep's rows it is part of the fingerprint.
                columns.addAll(kind == TableKind.GRID ? index.stored() : List.of());
                columns.addAll(records.columns());
                rows += records.rowCount();
                kind.requireWithinLimits(rows, rows * columns.size(), wholeTable());
            }
        }
        if (rows == 0 || columns.isEmpty()) {
            throw wholeTable().error("there are no rows");
        }
        return List.copyOf(columns);
    }

    private Location wholeTable() {
        return Location.of(place.name());
    }

    private static FileSystem fileSystem(Place place) throws IOException {
        return Hadoop.fileSystem(place.hadoopPath(), Hadoop.configuration());
    }
}
