/** Many random runs of a model that advance together, and that a particle filter may copy and discard. */
@Internal
@NullMarked
package org.episweep.solvers.compartment.particles;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
