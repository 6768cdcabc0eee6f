/** From a file to a sweep, and from an id to a solved point. Nothing here needs Spark. */
@Internal
@NullMarked
package org.episweep.jobs.sweep;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
