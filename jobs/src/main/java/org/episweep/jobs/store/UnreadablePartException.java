package org.episweep.jobs.store;

import java.io.IOException;
import org.apache.hadoop.fs.Path;

/** A committed part whose rows cannot be read. */
public final class UnreadablePartException extends IOException {
    private static final long serialVersionUID = 1;

    private final String part;

    UnreadablePartException(Path part, Throwable cause) {
        super(part + " cannot be read", cause);
        this.part = part.toString();
    }

    public String part() {
        return part;
    }
}
