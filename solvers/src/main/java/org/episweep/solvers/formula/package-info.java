/** The formula language that sweeps and models share: its parser, its operators and a simple interpreter. */
@Internal
@NullMarked
package org.episweep.solvers.formula;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
