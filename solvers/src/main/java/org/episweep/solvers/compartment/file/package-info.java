/** Reads a model file into terms, and refuses every mistake that shows before the parameters have values. */
@Internal
@NullMarked
package org.episweep.solvers.compartment.file;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
