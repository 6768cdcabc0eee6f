/**
 * Exact distributions of the stochastic SIR epidemic in a finite population, after Wang (2021), "Stochastic Models
 * for Epidemics".
 *
 * <p>{@link org.episweep.solvers.sir.ClosedEpidemic} gives the final size, and {@link
 * org.episweep.solvers.sir.SirModel} the state at a given time and how long an infection persists.
 */
@NullMarked
package org.episweep.solvers.sir;

import org.jspecify.annotations.NullMarked;
