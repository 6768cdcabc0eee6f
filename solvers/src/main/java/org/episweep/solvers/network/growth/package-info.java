/** From what a case does to one edge, to growth rates and the attack rate. */
@Internal
@NullMarked
package org.episweep.solvers.network.growth;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
