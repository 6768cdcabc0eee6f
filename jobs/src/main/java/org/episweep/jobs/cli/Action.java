package org.episweep.jobs.cli;

import java.io.IOException;

/** A command whose options have been parsed. */
interface Action {

    /** Carries out the command, and returns one of the {@link ExitCode}s. */
    int run(Console console) throws IOException;
}
