package org.episweep.solvers;

import org.episweep.schemas.Internal;
import org.episweep.solvers.backend.Backend;

/** What a caller wants of every point that it solves in one {@link Workspace}. */
@Internal
public record SolverOptions(Accuracy accuracy, Backend backend) {
    /** The options under which {@link Solver#solve} works. */
    public static final SolverOptions DEFAULT = new SolverOptions(Accuracy.REPORTED, Backend.BEST);

    /** How accurate a solver's outputs must be. */
    public enum Accuracy {
        /** As accurate as the manual promises. */
        REPORTED,
        /**
         * Smooth in the parameters to more digits than the manual promises, because a search or an elasticity takes
         * differences between nearby points.
         */
        SMOOTH
    }
}
