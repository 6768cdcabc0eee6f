package org.episweep.solvers.compartment;

import java.util.List;
import org.episweep.schemas.Parameter;
import org.episweep.solvers.Point;
import org.episweep.solvers.SolverOptions;
import org.episweep.solvers.formula.terms.EvaluatorPool;

/** Turns points into scenarios of one model, for one thread. Each scenario reuses the evaluators of the one before. */
final class ModelWorkspace {
    private final CompartmentModel model;
    private final List<Parameter> parameters;
    private final SolverOptions.Accuracy accuracy;
    private final EvaluatorPool evaluators;

    /**
     * Opens a model for one thread.
     *
     * @param parameters the model's parameters, under the names that a point knows them by
     */
    ModelWorkspace(CompartmentModel model, List<Parameter> parameters, SolverOptions options) {
        this.model = model;
        this.parameters = parameters;
        accuracy = options.accuracy();
        evaluators = EvaluatorPool.reusing(options.backend());
    }

    /** The model with a point's values. The scenario from the previous call must not be used again. */
    Scenario at(Point point) {
        evaluators.nextPoint();
        return model.at(point, parameters, evaluators, accuracy);
    }
}
