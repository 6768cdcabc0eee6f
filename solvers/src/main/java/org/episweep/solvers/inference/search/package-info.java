/** Searches over unknown parameters: the optimum of an objective with its standard errors, and the root of an equation. */
@Internal
@NullMarked
package org.episweep.solvers.inference.search;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
