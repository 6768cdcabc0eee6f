/** Random runs of a model. */
@Internal
@NullMarked
package org.episweep.solvers.compartment.stochastic;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
