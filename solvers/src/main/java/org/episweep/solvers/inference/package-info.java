/**
 * What every search and sampler works on: a space of unknown parameters, and an objective over it. Nothing here or below
 * knows where an objective is evaluated, or which solver is behind it.
 */
@Internal
@NullMarked
package org.episweep.solvers.inference;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
