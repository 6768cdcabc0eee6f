/** Runs a sweep on Spark. Each task solves a chunk, which is a range of point ids, and writes its own files. */
@Internal
@NullMarked
package org.episweep.jobs.run;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
