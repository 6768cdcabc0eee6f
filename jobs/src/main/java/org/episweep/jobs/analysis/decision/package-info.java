/** Compares the options of a sweep draw by draw, and finds what it would be worth to learn each parameter. */
@Internal
@NullMarked
package org.episweep.jobs.analysis.decision;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
