/** Interval arithmetic on formulas, which finds their ranges, jumps and pulses without sampling them. */
@Internal
@NullMarked
package org.episweep.solvers.formula.bounds;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
