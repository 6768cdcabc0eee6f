/** Describes figures, and draws them as PNG or SVG. Nothing here queries results. */
@Internal
@NullMarked
package org.episweep.jobs.plot.figure;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
