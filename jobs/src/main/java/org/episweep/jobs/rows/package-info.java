/**
 * Reads table files: a sweep's rows, data, and the lists, matrices and curves of models and solvers.
 *
 * <p>A {@code TableReader} streams the cells of CSV or Parquet. {@code RowsFile} packs them into columns, and
 * {@code Grids} keeps them whole for the layout step in {@code solvers.tables}.
 */
@Internal
@NullMarked
package org.episweep.jobs.rows;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
