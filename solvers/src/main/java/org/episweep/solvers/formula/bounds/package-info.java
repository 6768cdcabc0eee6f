/** What interval arithmetic shows of a formula without sampling it: its range, jumps and pulses. */
@Internal
@NullMarked
package org.episweep.solvers.formula.bounds;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
