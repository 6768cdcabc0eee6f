package org.episweep.solvers.inference;

import java.io.Serializable;
import org.episweep.schemas.Status;
import org.jspecify.annotations.Nullable;

/**
 * The result of evaluating an {@link Objective} at one vector.
 *
 * @param value NaN unless the status is ok
 * @param message why the status is not ok or the value is infinite, if that is known
 */
public record Evaluation(
        double value, Status status, @Nullable String message) implements Serializable {
    public static Evaluation ok(double value) {
        return new Evaluation(value, Status.OK, null);
    }
}
