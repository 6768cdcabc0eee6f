/** Finds and decodes users' files, on the local disk or at any Hadoop URI. */
@Internal
@NullMarked
package org.episweep.jobs.files;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
