/**
 * The chance and the speed of an outbreak in a population of households, after Neal (2015), "A household SIR epidemic
 * model incorporating time of day effects". Time is in days.
 *
 * <p>Start from {@link org.episweep.solvers.household.DayNightModel}.
 */
@NullMarked
package org.episweep.solvers.household;

import org.jspecify.annotations.NullMarked;
