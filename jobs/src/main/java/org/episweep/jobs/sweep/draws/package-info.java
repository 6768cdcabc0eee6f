/** Reads the draws of {@code sample: {from: ...}}, from the results of a fit or from another tool's files. */
@Internal
@NullMarked
package org.episweep.jobs.sweep.draws;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
