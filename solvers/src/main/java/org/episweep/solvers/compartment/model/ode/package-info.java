/** A model's differential equations at one point, in the form that the integrators take. */
@Internal
@NullMarked
package org.episweep.solvers.compartment.model.ode;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
