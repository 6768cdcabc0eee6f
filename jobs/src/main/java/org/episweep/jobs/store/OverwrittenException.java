package org.episweep.jobs.store;

import java.io.IOException;

/** Ends a run whose results folder has been taken over by a run of another sweep, or with another chunk size. */
public final class OverwrittenException extends IOException {
    private static final long serialVersionUID = 1;

    OverwrittenException(ResultsFolder folder) {
        super("another run has overwritten " + folder.name());
    }
}
