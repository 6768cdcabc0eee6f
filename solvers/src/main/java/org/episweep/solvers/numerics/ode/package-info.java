/** Integration of ordinary differential equations with relative error control, and of their linearisations. */
@Internal
@NullMarked
package org.episweep.solvers.numerics.ode;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
