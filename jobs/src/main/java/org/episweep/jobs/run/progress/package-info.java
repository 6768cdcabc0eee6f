/** Shows the user that a command is working and how far it has come, on a terminal or in a log. It needs no Spark. */
@Internal
@NullMarked
package org.episweep.jobs.run.progress;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
