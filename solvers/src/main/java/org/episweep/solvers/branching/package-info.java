/** Chains of transmission with superspreading. Start from {@link org.episweep.solvers.branching.Branching}. */
@NullMarked
package org.episweep.solvers.branching;

import org.jspecify.annotations.NullMarked;
