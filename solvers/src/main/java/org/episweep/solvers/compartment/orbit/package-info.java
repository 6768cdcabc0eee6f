/** The search for the cycle or equilibrium that a model settles to. */
@Internal
@NullMarked
package org.episweep.solvers.compartment.orbit;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
