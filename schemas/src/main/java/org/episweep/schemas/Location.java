package org.episweep.schemas;

import java.io.Serializable;

/**
 * Where something stands in a user's input.
 *
 * @param source a file's name, or an option such as {@code --set}
 * @param line counted from 1; 0 if there is none
 */
public record Location(String source, int line) implements Serializable {

    /** A whole file or option. */
    public static Location of(String source) {
        return new Location(source, 0);
    }

    /** An error at this place, for the caller to throw. */
    public InputException error(String problem) {
        return new InputException(this, problem);
    }

    @Override
    public String toString() {
        return line > 0 ? source + ":" + line : source;
    }
}
