package org.episweep.jobs.cli;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.episweep.schemas.Status;
import org.episweep.schemas.Tally;
import org.episweep.schemas.Words;

/** Summaries of a {@link Tally} that several commands print. */
final class Summaries {
    private static final int MESSAGES_SHOWN = 5;

    private Summaries() {}

    /** Returns the number of rows with each status, such as "98 ok, 2 invalid, 0 failed". */
    static String counts(Tally tally) {
        return Arrays.stream(Status.values())
                .map(status -> Words.count(tally.count(status)) + " " + status.label())
                .collect(Collectors.joining(", "));
    }

    /** Prints the commonest messages of rows that are not ok, each with an example point. */
    static void printMessages(Tally tally, PrintWriter out) {
        if (!tally.messages().isEmpty()) {
            out.println();
            out.println("Commonest messages:");
        }
        tally.messages().stream()
                .limit(MESSAGES_SHOWN)
                .forEach(message -> out.println("  " + Words.count(message.count(), "row") + " like point "
                        + message.pointId() + ": " + Words.oneLine(message.example())));
    }
}
