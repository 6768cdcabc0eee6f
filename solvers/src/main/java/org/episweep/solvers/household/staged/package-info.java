/** The growth and the outbreak of an infection that has stages. */
@Internal
@NullMarked
package org.episweep.solvers.household.staged;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
