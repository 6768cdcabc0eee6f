/**
 * Reads the keys of a sweep file, each on its own. This is the first of three steps: {@code design} then checks the keys
 * against one another and lays out the points, and {@code point} solves them. None of the three needs Spark.
 */
@Internal
@NullMarked
package org.episweep.jobs.sweep.file;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
