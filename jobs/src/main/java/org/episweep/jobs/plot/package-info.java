/** Figures of results: Spark reduces the data, and JFreeChart draws it. */
@Internal
@NullMarked
package org.episweep.jobs.plot;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
