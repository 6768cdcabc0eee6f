/** Lays out a sweep's points: its variables, its grid and sample, and the inputs of each id. Nothing here calls a solver. */
@Internal
@NullMarked
package org.episweep.jobs.sweep.design;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
