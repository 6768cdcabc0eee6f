package org.episweep.jobs.cli;

import java.io.IOException;

/** A command whose options have been parsed. */
interface Action {

    /** Returns the exit code. */
    int run(Console console) throws IOException;
}
