/** Reads a sweep's rows: inline, from CSV or from Parquet. */
@Internal
@NullMarked
package org.episweep.jobs.rows;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
