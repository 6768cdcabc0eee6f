/** Questions put to a results folder through Spark SQL. */
@Internal
@NullMarked
package org.episweep.jobs.analysis;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
