/** Random profiles, which are drawn and then integrated. */
@Internal
@NullMarked
package org.episweep.solvers.network.sampled;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
