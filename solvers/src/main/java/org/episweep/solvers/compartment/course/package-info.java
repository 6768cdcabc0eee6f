/** Runs of a model's differential equations, and the switches, windows and summaries that random runs use too. */
@Internal
@NullMarked
package org.episweep.solvers.compartment.course;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
