/** Infection while it is rare: the disease-free state, R0 and the chance of an outbreak. */
@Internal
@NullMarked
package org.episweep.solvers.compartment.invasion;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
