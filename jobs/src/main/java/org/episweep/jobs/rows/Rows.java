package org.episweep.jobs.rows;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.episweep.jobs.files.Place;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** The table under a sweep's {@code rows} key, held by column. */
public record Rows(List<RowsColumn> columns, int size) {

    /** The rows of a sweep that has no {@code rows} key: one row without columns. */
    public static final Rows NONE = new Rows(List.of(), 1);

    /**
     * Reads the value of the {@code rows} key.
     *
     * @param wanted the type of every name that the solver or a formula reads; other columns are labels
     * @param startDate the day from which a date in a numeric column is counted
     */
    public static Rows read(
            Node rows,
            Place sweepFile,
            Map<String, ValueType> wanted,
            TableFiles tables,
            FileLog log,
            @Nullable LocalDate startDate) {
        if (rows instanceof Node.Sequence inline) {
            RowsBuilder builder = new RowsBuilder(wanted, tables.beside(sweepFile), log.inlineReport(), startDate);
            readInline(inline, builder);
            return builder.build(rows.location());
        }
        if (!(rows instanceof Node.Scalar path)) {
            throw rows.mismatch("rows", "a list of mappings, or the path of a CSV or Parquet file");
        }
        Place file = log.resolve(sweepFile, path.text());
        if (!file.exists()) {
            throw rows.error("the rows file " + Words.quote(path.text())
                    + " does not exist; paths are relative to the sweep file");
        }
        RowsBuilder builder = new RowsBuilder(wanted, tables.beside(file), log.reportOn(file), startDate);
        RowsFile.read(file, builder, log);
        return builder.build(Location.of(file.name()));
    }

    /** Adds rows that the sweep file writes as a list of mappings. A column starts where its key first appears. */
    private static void readInline(Node.Sequence rows, RowsBuilder builder) {
        Map<String, ColumnBuilder> columns = new HashMap<>();
        for (Node row : rows.items()) {
            Node.Mapping cells = row.asMapping("a row");
            cells.entries()
                    .forEach((key, cell) -> columns.computeIfAbsent(
                                    key, name -> builder.addColumn(name, cells.locationOf(name)))
                            .addYaml(cell));
            builder.endRow(row.location());
        }
    }
}
