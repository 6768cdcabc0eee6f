/** Tables by group and by time, as people lay them out in files, and dates as they write them. */
@Internal
@NullMarked
package org.episweep.solvers.tables;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
