/** Minima of a function on the unit cube, and its curvature there. */
@Internal
@NullMarked
package org.episweep.jobs.search;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
