/** Checks of a posterior's draws: whether the sampler has converged, and how well the model predicts each observation. */
@Internal
@NullMarked
package org.episweep.solvers.inference.diagnostics;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
