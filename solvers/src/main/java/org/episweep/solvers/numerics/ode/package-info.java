/** Differential equations with relative error control, and their linearisations. */
@Internal
@NullMarked
package org.episweep.solvers.numerics.ode;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
