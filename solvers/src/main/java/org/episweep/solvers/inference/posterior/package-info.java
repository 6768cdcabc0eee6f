/**
 * Draws from a posterior by sequential Monte Carlo. {@link org.episweep.solvers.inference.posterior.Sampler} describes the method.
 */
@Internal
@NullMarked
package org.episweep.solvers.inference.posterior;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
