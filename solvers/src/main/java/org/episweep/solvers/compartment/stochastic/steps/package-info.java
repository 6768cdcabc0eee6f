/**
 * The parts of a step of fixed length that serve one run or many at once. Many runs lie side by side in lanes: with w lanes, entry i
 * of the run in lane k is at the index i * w + k.
 */
@Internal
@NullMarked
package org.episweep.solvers.compartment.stochastic.steps;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
