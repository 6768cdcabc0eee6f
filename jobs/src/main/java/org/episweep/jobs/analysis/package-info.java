/** Queries a results folder through Spark SQL, for the commands {@code sql}, {@code sensitivity} and {@code plot}. */
@Internal
@NullMarked
package org.episweep.jobs.analysis;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
