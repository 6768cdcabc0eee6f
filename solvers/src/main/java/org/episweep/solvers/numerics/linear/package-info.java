/** Linear algebra for epidemic models: factorisations, sparse matrices, graphs and dominant eigenvalues. */
@Internal
@NullMarked
package org.episweep.solvers.numerics.linear;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
