/** Episweep's solvers for use inside other Spark jobs. The packages below this one are internal. */
@NullMarked
package org.episweep.jobs;

import org.jspecify.annotations.NullMarked;
