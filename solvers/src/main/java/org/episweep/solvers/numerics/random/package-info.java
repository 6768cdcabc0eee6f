/** Random streams and draws that give the same bits on any machine. */
@Internal
@NullMarked
package org.episweep.solvers.numerics.random;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
