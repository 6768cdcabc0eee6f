/**
 * Reads and writes a results folder, without Spark. The folder has a manifest, and a subfolder of Parquet part files
 * for each table.
 */
@Internal
@NullMarked
package org.episweep.jobs.store;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
