/** The course of one run: its events and switches, and the series and outputs that are taken from it. */
@Internal
@NullMarked
package org.episweep.solvers.compartment.course;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
