/**
 * The observation model and its likelihood. A measure such as {@code mean: reporting * new(onsets)} is split in two. The
 * <i>read-out</i> {@code new(onsets)} comes from the solver, and the rest is evaluated here, so that a change to {@code
 * reporting} alone needs no new solution. Nothing here reads a file, or knows a particular solver.
 */
@Internal
@NullMarked
package org.episweep.solvers.inference.likelihood;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
