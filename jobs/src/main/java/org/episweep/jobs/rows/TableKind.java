package org.episweep.jobs.rows;

import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;

/** What a table file is for, which decides its size limit and what may be assumed about its layout. */
enum TableKind {
    /** A sweep's rows. The file always has a header, may have millions of rows, and may leave any cell empty. */
    ROWS,

    /** Data, a model's table or curve, or a solver's list or matrix. The file is held whole, and may have no header. */
    GRID;

    /** A long table has up to three labels beside each value. */
    private static final long MAX_GRID_CELLS = 4L * Limits.TABLE_VALUES;

    /** Refuses a table that has too many rows or cells for its kind. */
    void requireWithinLimits(long rows, long cells, Location at) {
        if (this == GRID) {
            if (cells > MAX_GRID_CELLS) {
                throw at.error("the table is past the limit of " + Words.count(MAX_GRID_CELLS) + " cells");
            }
            return;
        }
        // A sweep's rows may take a quarter of the heap, since broadcasting them makes a copy.
        long maxCells = Math.max(Limits.ROWS_CELLS, Runtime.getRuntime().maxMemory() / (4 * Double.BYTES));
        if (rows > Limits.ROWS || cells > maxCells) {
            throw at.error("the rows are past the limit of " + Words.count(Limits.ROWS) + " rows or "
                    + Words.count(maxCells) + " cells, where a list or a distinct label counts as several;"
                    + " drop unused columns, split the file, or for more cells give Java a larger heap");
        }
    }
}
