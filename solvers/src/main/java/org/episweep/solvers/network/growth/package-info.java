/** Computes growth rates and the attack rate from what a case does to one edge, whatever its profile. */
@Internal
@NullMarked
package org.episweep.solvers.network.growth;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
