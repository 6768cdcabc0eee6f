package org.episweep.jobs.rows;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.episweep.jobs.files.Place;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;

/** A sweep's {@code rows}, by column. */
public record Rows(List<RowsColumn> columns, int size) {

    /** What a sweep without {@code rows} has. */
    public static final Rows NONE = new Rows(List.of(), 1);

    /**
     * Reads the value of the {@code rows} key.
     *
     * @param wanted the type of every name that the solver or a formula reads; other columns are labels
     */
    public static Rows read(
            Node rows, Place sweepFile, Map<String, ValueType> wanted, TableFiles tables, Consumer<String> warnings) {
        if (rows instanceof Node.Sequence inline) {
            RowsBuilder builder = new RowsBuilder(wanted, tables.beside(sweepFile), warnings);
            readInline(inline, builder);
            return builder.build(rows.location());
        }
        if (!(rows instanceof Node.Scalar path)) {
            throw rows.mismatch("rows", "a list of mappings, or the path of a CSV or Parquet file");
        }
        Place file = sweepFile.resolve(path.text());
        if (!file.exists()) {
            throw rows.error("the rows file " + Words.quote(path.text())
                    + " does not exist; paths are relative to the sweep file");
        }
        RowsBuilder builder = new RowsBuilder(wanted, tables.beside(file), warnings);
        if (isParquet(file)) {
            ParquetRows.read(file, builder);
        } else {
            new CsvRows(file, builder, warnings).read();
        }
        return builder.build(Location.of(file.name()));
    }

    private static void readInline(Node.Sequence rows, RowsBuilder builder) {
        Map<String, ColumnBuilder> columns = new HashMap<>();
        for (Node row : rows.items()) {
            Node.Mapping cells = row.asMapping("a row");
            cells.entries()
                    .forEach((key, cell) -> columns.computeIfAbsent(
                                    key, name -> builder.addColumn(name, cells.locationOf(name)))
                            .addWritten(cell));
            builder.endRow(row.location());
        }
    }

    /** By its content, not its name. A folder is taken to hold the parts of one table. */
    static boolean isParquet(Place file) {
        try (InputStream in = file.open()) {
            return new String(in.readNBytes(4), StandardCharsets.ISO_8859_1).equals("PAR1");
        } catch (IOException e) {
            if (ParquetRows.isFolder(file)) {
                return true;
            }
            throw file.unreadable(e);
        }
    }
}
