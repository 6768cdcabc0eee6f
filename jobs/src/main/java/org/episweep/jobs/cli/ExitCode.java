package org.episweep.jobs.cli;

/** The exit codes of the process. Scripts rely on these values. */
final class ExitCode {
    static final int DONE = 0;
    /** The command could not finish, or {@code status --verify} found damage. */
    static final int FAILED = 1;
    /** The command line or one of the user's files was refused. */
    static final int BAD_INPUT = 2;
    /** Under {@code --strict}, at least one row is invalid or failed. */
    static final int NOT_ALL_OK = 3;

    private ExitCode() {}
}
