package org.episweep.jobs.rows;

import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

    static void read(Place place, RowsBuilder builder) {
        Location whole = Location.of(place.name());
        Map<String, ColumnBuilder> columns = new HashMap<>();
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
                    RowsBuilder.requireRoom(
                            records.rowCount(),
                            records.rowCount() * records.columns().size(),
                            whole);
                    List<ColumnBuilder> targets = records.columns().stream()
                            .map(header -> columns.computeIfAbsent(header, name -> builder.addColumn(name, whole)))
                            .toList();
                    copy(
                            records,
                            targets,
                            builder,
                            folder ? place.name() + "/" + file.getPath().getName() : place.name());
                }
            }
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw place.unreadable(e);
        }
    }

    private static void copy(ParquetRecords records, List<ColumnBuilder> targets, RowsBuilder builder, String source)
            throws IOException {
        int number = 0;
        for (List<@Nullable Object> row = records.next(); row != null; row = records.next()) {
            Location at = new Location(source, ++number);
            for (int i = 0; i < targets.size(); i++) {
                targets.get(i).addTyped(row.get(i), at);
            }
            builder.endRow(at);
        }
    }

    private static FileSystem fileSystem(Place place) throws IOException {
        return Hadoop.fileSystem(place.hadoopPath(), Hadoop.configuration());
    }
}
