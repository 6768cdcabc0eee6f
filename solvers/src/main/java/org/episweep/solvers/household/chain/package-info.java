/** The Markov chain of one household, by day and by night. */
@Internal
@NullMarked
package org.episweep.solvers.household.chain;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
