/** Solves one point of a sweep: its solvers, its likelihood and its searches. Nothing here reads a file. */
@Internal
@NullMarked
package org.episweep.jobs.sweep.point;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
