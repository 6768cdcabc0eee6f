package org.episweep.solvers.tables;

import java.util.List;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;

/** A table file's cells, without its title and notes. Every row has the same number of them. */
public interface Grid {
    /** Opens the files that a document names. Only the driver has one. */
    @FunctionalInterface
    interface Files {
        /** The table in the file whose path a node gives. */
        Grid read(Node path);
    }

    List<List<String>> rows();

    Location line(int row);

    /** The number in a cell, by the file's own conventions, or an input error that calls it {@code what}. */
    double number(int row, int column, String what);

    /** Refuses the file if the numbers read so far could have meant something else. */
    void requireUnambiguous();
}
