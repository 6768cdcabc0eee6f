/** The {@link org.episweep.solvers.Solver} interface, through which every sweep runs, and the catalogue of solvers. */
@NullMarked
package org.episweep.solvers;

import org.jspecify.annotations.NullMarked;
