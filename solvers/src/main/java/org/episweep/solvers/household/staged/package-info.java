/** The growth rate and the outbreak probability of the household model in which infection has stages. */
@Internal
@NullMarked
package org.episweep.solvers.household.staged;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
