/** Reads a sweep's {@code data} key into an observation model and its rows. The likelihood itself is in the solvers module. */
@Internal
@NullMarked
package org.episweep.jobs.data;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
