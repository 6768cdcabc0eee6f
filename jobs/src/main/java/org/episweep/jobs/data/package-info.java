/** Observations, and their likelihood at a point. Nothing here knows any particular solver. */
@Internal
@NullMarked
package org.episweep.jobs.data;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
