/** A model's formulas as terms over arrays: their derivatives, and the code that computes them. */
@Internal
@NullMarked
package org.episweep.solvers.formula.terms;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
