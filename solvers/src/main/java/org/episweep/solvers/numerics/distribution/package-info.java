/** Probability distributions, with one record for each, and the names by which files refer to them. */
@Internal
@NullMarked
package org.episweep.solvers.numerics.distribution;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
