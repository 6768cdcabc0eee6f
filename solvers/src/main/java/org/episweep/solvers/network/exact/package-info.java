/** The profiles whose transforms are known in closed form, or by quadrature. */
@Internal
@NullMarked
package org.episweep.solvers.network.exact;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
