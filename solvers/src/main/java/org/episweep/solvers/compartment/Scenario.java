package org.episweep.solvers.compartment;

import java.util.OptionalDouble;
import java.util.function.Function;
import org.episweep.solvers.compartment.model.ModelMistake;
import org.episweep.solvers.compartment.model.Setting;

/** A model with a value for each parameter, from {@link CompartmentModel#with}. It is immutable. */
public final class Scenario {
    private final Setting setting;

    Scenario(Setting setting) {
        this.setting = setting;
    }

    /** The model's period at these values, unless it has none. */
    public OptionalDouble period() {
        return setting.period();
    }

    <T> T solve(Function<Setting, T> solver) {
        return ModelMistake.asInvalidPoint(() -> solver.apply(setting));
    }
}
