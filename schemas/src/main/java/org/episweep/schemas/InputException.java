package org.episweep.schemas;

/** A mistake in a file or a command. The message is one line that says where it is and what to change. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String problem;

    /** Prefer {@link Location#error}, which adds the file and line. */
    public InputException(String message) {
        super(message);
        problem = message;
    }

    InputException(Location location, String problem) {
        super(location + ": " + problem);
        this.problem = problem;
    }

    /** The message without its file and line, for a row of results, which must not depend on where a file was kept. */
    @Internal
    public String problem() {
        return problem;
    }
}
