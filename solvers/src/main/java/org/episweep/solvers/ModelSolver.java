package org.episweep.solvers;

import java.util.Map;
import org.episweep.schemas.Node;

/** A solver that needs a sweep's {@code model}. Its own descriptor lists only what every model shares. */
public interface ModelSolver extends Solver {

    /**
     * The solver for this model, whose descriptor also has the model's parameters and columns.
     *
     * @throws org.episweep.schemas.InputException at the line of a mistake in the model
     */
    Solver withModel(Node model);

    /** The models that ship with the solver, by name. */
    default Map<String, Node> bundledModels() {
        return Map.of();
    }

    @Override
    default void solve(Point point, Results results) {
        throw new InvalidPointException(descriptor().name() + " needs a model");
    }
}
