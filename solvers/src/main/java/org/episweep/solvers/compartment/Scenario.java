package org.episweep.solvers.compartment;

import java.util.OptionalDouble;
import java.util.function.Function;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.ModelMistake;

/** A model with a value for each parameter, from {@link CompartmentModel#with}. It is immutable. */
public final class Scenario {
    private final BoundModel bound;

    Scenario(BoundModel bound) {
        this.bound = bound;
    }

    /** The model's period at these values, unless it has none. */
    public OptionalDouble period() {
        return bound.period();
    }

    <T> T solve(Function<BoundModel, T> solver) {
        return ModelMistake.asInvalidPoint(() -> solver.apply(bound));
    }
}
