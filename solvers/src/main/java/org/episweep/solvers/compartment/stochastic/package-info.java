/** Random runs of a model: the methods of simulation, a run's state, and the stepper that advances it. */
@Internal
@NullMarked
package org.episweep.solvers.compartment.stochastic;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
