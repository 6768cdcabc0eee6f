package org.episweep.jobs.cli;

/** What the process tells the script that started it. */
final class ExitCode {
    static final int DONE = 0;
    static final int BROKE = 1;
    static final int BAD_INPUT = 2;
    static final int NOT_ALL_OK = 3;

    private ExitCode() {}
}
