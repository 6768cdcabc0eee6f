package org.episweep.schemas;

/** A mistake in a file or a command. The message is one line that says where it is and what to change. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Prefer {@link Location#error}, which adds the file and line. */
    public InputException(String message) {
        super(message);
    }
}
