package org.episweep.solvers.tables;

import java.util.List;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;

/** The cells of a table file, without its title and notes. Rows and columns are counted from 0. */
public interface Grid {
    /** Opens the files that a sweep or a model names. Only the driver has one, since solvers never read files. */
    @FunctionalInterface
    interface Files {
        /** Reads the table in the file whose path the node holds. */
        Grid read(Node path);
    }

    /** The text of every cell, by row. The header, if there is one, is row 0. All rows have the same length. */
    List<List<String>> rows();

    /** Where a row stands in its file, for messages. */
    Location line(int row);

    /** The number in a cell, by the file's own conventions, or an input error that calls the cell {@code what}. */
    double number(int row, int column, String what);

    /** Refuses the file if a number that has been read, such as 1,500, could be meant in two ways. */
    void requireUnambiguous();

    /** Whether row 0 is certainly a header, as it is in a Parquet file. */
    boolean hasNamedColumns();

    /** Where to say how the file was read, and to warn about it. */
    FileReport report();

    /** The texts of one column, from a given row to the last. */
    default List<String> column(int column, int fromRow) {
        return rows().stream().skip(fromRow).map(row -> row.get(column)).toList();
    }
}
