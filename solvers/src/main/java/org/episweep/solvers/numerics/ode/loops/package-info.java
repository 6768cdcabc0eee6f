/** The inner loops of the integrators, in plain Java and as vector code that gives the same bits. */
@Internal
@NullMarked
package org.episweep.solvers.numerics.ode.loops;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
