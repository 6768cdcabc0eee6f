/** The one formula language of sweeps and models. */
@Internal
@NullMarked
package org.episweep.solvers.formula;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
