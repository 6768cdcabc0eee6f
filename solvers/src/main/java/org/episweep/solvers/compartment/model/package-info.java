/** Reads a model file, and derives from its flows all that the solvers need. No solver knows any particular model. */
@Internal
@NullMarked
package org.episweep.solvers.compartment.model;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
