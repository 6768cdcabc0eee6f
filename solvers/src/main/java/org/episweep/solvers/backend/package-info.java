/** Compiles generated Java at run time, and decides whether that code may use the processor's vector unit. */
@Internal
@NullMarked
package org.episweep.solvers.backend;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
