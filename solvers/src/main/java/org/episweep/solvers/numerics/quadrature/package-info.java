/** Gauss-Legendre quadrature. */
@Internal
@NullMarked
package org.episweep.solvers.numerics.quadrature;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
