/**
 * Solvers for any compartment model that is written as a model file.
 *
 * <pre>{@code
 * Scenario sars = CompartmentModel.bundled("seiqhr").with(Map.of("beta0", 0.3));
 * double r0 = FloquetR0.solve(sars).r0().orElseThrow();
 * }</pre>
 *
 * <p>"Infected" is always the sum of the infected compartments. Every solver throws {@link
 * org.episweep.solvers.InvalidPointException} for values that do not fit the model, and {@link
 * org.episweep.solvers.SolveFailedException} if a rate turns negative or undefined, or a method does not converge.
 */
@NullMarked
package org.episweep.solvers.compartment;

import org.jspecify.annotations.NullMarked;
