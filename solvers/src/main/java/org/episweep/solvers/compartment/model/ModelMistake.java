package org.episweep.solvers.compartment.model;

import java.util.function.Supplier;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Location;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.compartment.file.Declarations;

/** A mistake in a model that shows only once its parameters have values. */
public final class ModelMistake extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final Location location;
    private final String problem;

    public ModelMistake(Location location, String problem) {
        super(problem);
        this.location = location;
        this.problem = problem;
    }

    /** The refusal of a value. One that comes from parameters spoils only its own point. */
    static RuntimeException of(Declarations.Stated stated, String problem) {
        return stated.term().readsParameter()
                ? new InvalidPointException(problem)
                : new ModelMistake(stated.location(), problem);
    }

    /** Solves a point, at which a mistake makes it invalid. The message has no path, as rows must not depend on one. */
    public static <T> T asInvalidPoint(Supplier<T> solve) {
        try {
            return solve.get();
        } catch (ModelMistake mistake) {
            throw new InvalidPointException(mistake.problem);
        }
    }

    /** The error that refuses a sweep, with the line. */
    public InputException atItsLine() {
        return location.error(problem);
    }
}
