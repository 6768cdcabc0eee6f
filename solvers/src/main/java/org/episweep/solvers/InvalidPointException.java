package org.episweep.solvers;

import java.util.Optional;
import org.episweep.schemas.Parameter;

/** A value is outside its domain, or values do not fit together. In a sweep, the row is {@code invalid}. */
public final class InvalidPointException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** The message names the value and the rule. */
    public InvalidPointException(String message) {
        super(message);
    }

    /** Throws unless the parameter allows the number, so that a typed API keeps the same rules as a sweep. */
    public static void check(Parameter parameter, double value) {
        if (!parameter.accepts(value)) {
            check(parameter, (Object) value);
        }
    }

    /** Throws unless the parameter allows the {@code String}, {@code double[]} or {@code double[][]}. */
    public static void check(Parameter parameter, Object value) {
        Optional<String> problem = parameter.problem(value);
        if (problem.isPresent()) {
            throw new InvalidPointException(problem.get());
        }
    }
}
