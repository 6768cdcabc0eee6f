package org.episweep.solvers;

import java.util.Map;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Node;
import org.episweep.solvers.tables.Grid;

/** A solver that needs a sweep's {@code model}. Its own descriptor lists only what every model shares. */
public interface ModelSolver extends Solver {

    /**
     * The solver for this model, whose descriptor also has the model's parameters and columns.
     *
     * @throws org.episweep.schemas.InputException at the line of a mistake in the model
     */
    Solver withModel(Node model);

    /** Replaces each file name in a model with that file's values, so that only the driver reads files. */
    @Internal
    default Node withFiles(Node model, Grid.Files files) {
        return model;
    }

    /** The models that ship with the solver, by name. */
    default Map<String, Node> bundledModels() {
        return Map.of();
    }

    @Override
    default void solve(Point point, Results results) {
        throw new InvalidPointException(descriptor().name() + " needs a model");
    }
}
