package org.episweep.solvers;

import java.io.Serializable;
import org.episweep.schemas.Internal;
import org.episweep.schemas.SolverDescriptor;

/**
 * Computes outputs from one set of parameters.
 *
 * <p>To add one, give it a public constructor without arguments and name it in {@code
 * META-INF/services/org.episweep.solvers.Solver}. One instance serves many threads, and is sent to the executors by
 * Java serialization. Its results must depend on the point alone.
 */
public interface Solver extends Serializable {

    /** Describes the solver's parameters, outputs and detail tables. */
    SolverDescriptor descriptor();

    /**
     * Solves one point, whose values are already within their declared domains.
     *
     * @throws InvalidPointException if the values do not fit together
     * @throws SolveFailedException if the method does not converge, or meets a work limit
     */
    void solve(Point point, Results results);

    /**
     * Looks for mistakes that spoil a whole sweep, such as those in a model, before it starts. It is called with the
     * sweep's first valid point, and must be quick.
     *
     * @throws org.episweep.schemas.InputException to refuse the sweep
     */
    default void checkSweep(Point first) {}

    /**
     * Opens the solver for one thread that will solve many points. A solver overrides this to keep buffers between points,
     * or to act on the options. By default, each point goes to {@link #solve}.
     */
    @Internal
    default Workspace open(SolverOptions options) {
        return this::solve;
    }
}
