/** The results folder: its manifest and its part files. */
@Internal
@NullMarked
package org.episweep.jobs.store;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
