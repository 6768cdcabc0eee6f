package org.episweep.jobs.store;

import java.io.IOException;
import org.apache.hadoop.fs.Path;

/** A delete, rename or mkdir to which Hadoop answered false, which it does without giving a reason. */
public final class RefusedChangeException extends IOException {
    private static final long serialVersionUID = 1;

    RefusedChangeException(String verb, Path path) {
        super("could not " + verb + " " + path);
    }
}
