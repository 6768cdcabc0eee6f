package org.episweep.solvers;

/** A method did not converge, or met a work limit. In a sweep, the row is {@code failed}. */
public final class SolveFailedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The message gives the reason and, where there is one, what to change. */
    public SolveFailedException(String message) {
        super(message);
    }
}
