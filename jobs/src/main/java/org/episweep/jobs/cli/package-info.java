/** The command line. */
@Internal
@NullMarked
package org.episweep.jobs.cli;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
