/** Numerical methods that the solvers share, with Hipparchus wrapped so that every failure is a reason. */
@Internal
@NullMarked
package org.episweep.solvers.numerics;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
