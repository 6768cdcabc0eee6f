/** What a solver may offer to a sweep beyond {@code Solver}. A sweep finds these by testing the solver's type. */
@Internal
@NullMarked
package org.episweep.solvers.capability;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
