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

    /**
     * Returns the exception for a bad value. If it depends on parameters, only its point is invalid, and not the model.
     */
    static RuntimeException of(Declarations.LocatedTerm stated, String problem) {
        return stated.term().readsParameter()
                ? new InvalidPointException(problem)
                : new ModelMistake(stated.location(), problem);
    }

    /**
     * Solves a point, turning any mistake into an invalid point. The message has no path, as rows must not depend on
     * one.
     */
    public static <T> T asInvalidPoint(Supplier<T> solve) {
        try {
            return solve.get();
        } catch (ModelMistake mistake) {
            throw new InvalidPointException(mistake.problem);
        }
    }

    /** Returns the error that refuses a whole sweep for this mistake, with its line in the file. */
    public InputException atItsLine() {
        return location.error(problem);
    }
}
