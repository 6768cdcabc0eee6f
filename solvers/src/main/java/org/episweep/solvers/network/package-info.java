/**
 * The early growth and the final size of an epidemic on a large, static, unclustered network, after Pellis, Spencer and
 * House (2015), Mathematical Biosciences 265, 65-81. Start at {@link org.episweep.solvers.network.NetworkEpidemic}.
 */
@NullMarked
package org.episweep.solvers.network;

import org.jspecify.annotations.NullMarked;
