package org.episweep.jobs.cli;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.jobs.sweep.point.Outcome;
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
        List<Tally.Message> messages =
                tally.messages().stream().filter(message -> !isWarning(message)).toList();
        if (!messages.isEmpty()) {
            out.println();
            out.println("Commonest messages:");
        }
        messages.stream()
                .limit(MESSAGES_SHOWN)
                .forEach(message -> out.println("  " + Words.count(message.count(), "row") + " like point "
                        + message.pointId() + ": " + Words.oneLine(message.example())));
    }

    /** The commonest warnings of rows that are ok, each with an example point. */
    static Stream<String> warnings(Tally tally) {
        return tally.messages().stream()
                .filter(Summaries::isWarning)
                .limit(MESSAGES_SHOWN)
                .map(message -> Outcome.WARNING + "at point " + message.pointId()
                        + (message.count() > 1 ? " and " + Words.count(message.count() - 1) + " more" : "") + ", "
                        + Words.oneLine(message.example().substring(Outcome.WARNING.length())));
    }

    private static boolean isWarning(Tally.Message message) {
        return message.example().startsWith(Outcome.WARNING);
    }
}
