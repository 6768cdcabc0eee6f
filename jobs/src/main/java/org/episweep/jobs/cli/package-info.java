/** The command line. Each command parses its options, calls the other packages and prints what they return. */
@Internal
@NullMarked
package org.episweep.jobs.cli;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
