package org.episweep.jobs.rows;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.episweep.jobs.files.Hadoop;
import org.episweep.jobs.files.ParquetRecords;
import org.episweep.jobs.files.Place;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.jspecify.annotations.Nullable;

/** Reads rows from a Parquet file, or from a folder of them in order of name. */
final class ParquetRows {
    private ParquetRows() {}

    static boolean isFolder(Place place) {
        try {
            return fileSystem(place).getFileStatus(place.hadoopPath()).isDirectory();
        } catch (IOException e) {
            throw place.unreadable(e);
        }
    }

    /** Receives one row, with the names of its file's columns. */
    @FunctionalInterface
    interface RowReader {
        void accept(List<String> columns, List<@Nullable Object> row, Location at);
    }

    static void read(Place place, RowsBuilder builder) {
        Location whole = Location.of(place.name());
        Map<String, ColumnBuilder> columns = new HashMap<>();
        List<ColumnBuilder> targets = new ArrayList<>();
        forEach(
                place,
                (rows, headers) -> {
                    RowsBuilder.requireRoom(rows, rows * headers.size(), whole);
                    targets.clear();
                    headers.forEach(header ->
                            targets.add(columns.computeIfAbsent(header, name -> builder.addColumn(name, whole))));
                },
                (headers, row, at) -> {
                    for (int i = 0; i < targets.size(); i++) {
                        targets.get(i).addTyped(row.get(i), at);
                    }
                    builder.endRow(at);
                });
    }

    /** @param opening is told the number of rows and the columns of each file, before its rows are read */
    static void forEach(Place place, BiConsumer<Long, List<String>> opening, RowReader reader) {
        Location whole = Location.of(place.name());
        boolean folder = isFolder(place);
        try {
            FileSystem fileSystem = fileSystem(place);
            List<FileStatus> files = Arrays.stream(fileSystem.listStatus(place.hadoopPath()))
                    .filter(file -> !folder
                            || file.isDirectory()
                            || file.getPath().getName().matches("[^._].*\\.parquet"))
                    .sorted(Comparator.comparing(file -> file.getPath().getName()))
                    .toList();
            if (files.stream().anyMatch(FileStatus::isDirectory)) {
                throw whole.error("the folder holds other folders; name one that holds only Parquet files");
            }
            if (files.stream().mapToLong(FileStatus::getLen).sum() > Limits.ROWS_FILE_BYTES) {
                throw whole.error("the rows are larger than the limit of " + (Limits.ROWS_FILE_BYTES >> 20) + " MB");
            }
            for (FileStatus file : files) {
                try (ParquetRecords records = new ParquetRecords(fileSystem, file)) {
                    List<String> columns = records.columns();
                    opening.accept(records.rowCount(), columns);
                    String source = folder ? place.name() + "/" + file.getPath().getName() : place.name();
                    int number = 0;
                    for (List<@Nullable Object> row = records.next(); row != null; row = records.next()) {
                        reader.accept(columns, row, new Location(source, ++number));
                    }
                }
            }
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw place.unreadable(e);
        }
    }

    private static FileSystem fileSystem(Place place) throws IOException {
        return Hadoop.fileSystem(place.hadoopPath(), Hadoop.configuration());
    }
}
