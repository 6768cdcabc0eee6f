/**
 * Numerical methods that the solvers share. Calls to Hipparchus are wrapped, so that a failure gives the user a reason.
 */
@Internal
@NullMarked
package org.episweep.solvers.numerics;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
