package org.episweep.jobs.rows;

import java.util.List;
import org.episweep.schemas.Location;

/**
 * One row of a table file.
 *
 * @param line the line on which the row starts in a CSV file, or the row's number in a Parquet file
 */
record Row(List<Cell> cells, Location line) {
    /** The number of cells up to and including the last one that is not empty. */
    int filledWidth() {
        int width = cells.size();
        while (width > 0 && cells.get(width - 1).text().isEmpty()) {
            width--;
        }
        return width;
    }

    Cell firstCell() {
        return cells.get(0);
    }
}
