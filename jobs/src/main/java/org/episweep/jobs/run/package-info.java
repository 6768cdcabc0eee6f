/** Runs a sweep on Spark, a chunk of ids to a task. */
@Internal
@NullMarked
package org.episweep.jobs.run;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
