package org.episweep.jobs.rows;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.files.TextFile;
import org.episweep.schemas.Limits;
import org.episweep.solvers.tables.FileReport;

/**
 * Streams the rows of a CSV file, a Parquet file or a folder of Parquet files. Every table file is read through this
 * interface. A reader finds where the table is, and leaves the meaning of the columns to its caller.
 */
sealed interface TableReader permits CsvTableReader, ParquetTableReader {

    /**
     * Opens a file, whose format is told from its content and not from its name.
     *
     * @param isKnownColumn whether a text is the name of a column that the caller reads, which helps to find the header
     */
    static TableReader open(Place file, TableKind kind, Predicate<String> isKnownColumn, Consumer<String> warnings) {
        return isParquet(file)
                ? new ParquetTableReader(file, kind, isKnownColumn)
                : new CsvTableReader(file, TextFile.of(file, Limits.ROWS_FILE_BYTES, warnings), kind, isKnownColumn);
    }

    /**
     * Reads the table from its start, and gives each row to the action. The header, if there is one, is the first row.
     * All rows have the same number of cells. Titles, empty rows and closing notes are left out.
     *
     * @param report is told of the rows that are left out
     */
    void forEachRow(Consumer<Row> action, FileReport report);

    /** A parser for the numbers that this file writes as text. */
    NumberParser numberParser(NumberParser.LookAhead numericCells, FileReport report);

    static boolean isParquet(Place file) {
        try (InputStream in = file.open()) {
            return new String(in.readNBytes(4), StandardCharsets.ISO_8859_1).equals("PAR1");
        } catch (IOException e) {
            if (ParquetTableReader.isFolder(file)) {
                return true;
            }
            throw file.unreadable(e);
        }
    }
}
