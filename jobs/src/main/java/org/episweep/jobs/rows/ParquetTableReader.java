package org.episweep.jobs.rows;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.episweep.jobs.files.Hadoop;
import org.episweep.jobs.files.ParquetRecords;
import org.episweep.jobs.files.Place;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table from a Parquet file, or from a folder of Parquet parts in the order of their names. The header holds the
 * columns of all the parts, and a part that lacks a column has nulls in it.
 */
record ParquetTableReader(Place place, TableKind kind) implements TableReader {

    static boolean isFolder(Place place) {
        try {
            return fileSystem(place).getFileStatus(place.hadoopPath()).isDirectory();
        } catch (IOException e) {
            throw place.unreadable(e);
        }
    }

    @Override
    public NumberParser numberParser(NumberParser.LookAhead numericCells) {
        return NumberParser.FORMULA;
    }

    @Override
    public void forEachRow(Consumer<Row> action, Consumer<String> warnings) {
        boolean folder = isFolder(place);
        try {
            FileSystem fileSystem = fileSystem(place);
            List<FileStatus> parts = parts(fileSystem, folder);
            List<String> header = columnsOfAll(fileSystem, parts);
            action.accept(new Row(header.stream().<Cell>map(Cell.Typed::new).toList(), wholeTable()));
            for (FileStatus part : parts) {
                String source = folder ? place.name() + "/" + part.getPath().getName() : place.name();
                try (ParquetRecords records = new ParquetRecords(fileSystem, part)) {
                    readPart(records, header, source, action);
                }
            }
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw place.unreadable(e);
        }
    }

    private static void readPart(ParquetRecords records, List<String> header, String source, Consumer<Row> action)
            throws IOException {
        int[] fields = header.stream().mapToInt(records.columns()::indexOf).toArray();
        int number = 0;
        for (List<@Nullable Object> values = records.next(); values != null; values = records.next()) {
            List<Cell> cells = new ArrayList<>(fields.length);
            for (int field : fields) {
                cells.add(new Cell.Typed(field < 0 ? null : values.get(field)));
            }
            action.accept(new Row(cells, new Location(source, ++number)));
        }
    }

    /** The file itself, or a folder's Parquet files without the hidden ones and markers such as {@code _SUCCESS}. */
    private List<FileStatus> parts(FileSystem fileSystem, boolean folder) throws IOException {
        List<FileStatus> parts = Arrays.stream(fileSystem.listStatus(place.hadoopPath()))
                .filter(file -> !folder
                        || file.isDirectory()
                        || file.getPath().getName().matches("[^._].*\\.parquet"))
                .sorted(Comparator.comparing(file -> file.getPath().getName()))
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
