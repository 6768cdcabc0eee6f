/** Estimates the transforms of a random profile, by drawing profiles and integrating each. */
@Internal
@NullMarked
package org.episweep.solvers.network.sampled;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
