/**
 * A model's formulas as a graph of terms over arrays, with their derivatives and the generated code that computes them.
 */
@Internal
@NullMarked
package org.episweep.solvers.formula.terms;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
