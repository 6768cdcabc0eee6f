package org.episweep.solvers;

import org.episweep.schemas.Internal;

/**
 * A solver that has been opened for one thread by {@link Solver#open}. It may keep buffers from one point to the next,
 * but its results must still depend on the point alone.
 */
@Internal
@FunctionalInterface
public interface Workspace {
    /** Solves one point, under the same contract as {@link Solver#solve}. */
    void solve(Point point, Results results);
}
