package org.episweep.jobs.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.jobs.store.UnreadablePartException;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Words;
import picocli.CommandLine;

/** Turns the exception that ended a command into a one-line message and an exit code. */
final class Failures {
    /** How Linux, macOS, Windows and HDFS say that there is no room to write. */
    private static final Pattern DISK_FULL =
            Pattern.compile("No space left|[Qq]uota|File too large|not enough space|could only be written to 0");

    /** How Spark SQL names a file that it could not read. */
    private static final Pattern UNREADABLE_PART_IN_SPARK =
            Pattern.compile("while reading file (.*?part-[0-9]+\\.parquet)");

    /** Bounds the walk along an exception's causes, which may form a loop. */
    private static final int MAX_CAUSES = 20;

    private static final int MAX_REASON_LENGTH = 500;

    private Failures() {}

    /** Prints the message for a failure, with its stack trace if verbose, and returns the exit code. */
    static int report(Throwable failure, boolean verbose, PrintWriter err) {
        if (failure instanceof InputException) {
            err.println(Words.oneLine(String.valueOf(failure.getMessage())));
            return ExitCode.BAD_INPUT;
        }
        if (failure instanceof CommandLine.ParameterException usage) {
            err.println(describeUsageError(usage));
            return ExitCode.BAD_INPUT;
        }
        if (verbose) {
            failure.printStackTrace(err);
        }
        err.println("episweep stopped: " + explain(failure));
        return ExitCode.FAILED;
    }

    /** Describes a mistake on the command line, and suggests the nearest name for an unknown option or command. */
    private static String describeUsageError(CommandLine.ParameterException error) {
        CommandLine command = error.getCommandLine();
        if (error instanceof CommandLine.UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            String word = unmatched.getUnmatched().get(0);
            if (word.startsWith("-")) {
                return Words.unknown(
                        "option",
                        word,
                        command.getCommandSpec().options().stream()
                                .map(CommandLine.Model.OptionSpec::longestName)
                                .toList());
            }
            if (command.getParent() == null) {
                return Words.unknown("command", word, command.getSubcommands().keySet());
            }
        }
        String message = Pattern.compile("'([^']{81,})'")
                .matcher(Words.oneLine(String.valueOf(error.getMessage())))
                .replaceAll(quoted -> Matcher.quoteReplacement(Words.quote(quoted.group(1))));
        return message + "; see \"" + command.getCommandSpec().qualifiedName() + " --help\"";
    }

    /**
     * Says why a command broke and what to do about it. Failures on executors reach the driver wrapped or as text, so
     * the known causes are looked for in the text of the whole chain of exceptions.
     */
    private static String explain(Throwable failure) {
        List<Throwable> chain = Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MAX_CAUSES)
                .toList();
        String chainText = chain.stream().map(Throwable::toString).collect(Collectors.joining("\n"));
        String reason = Words.oneLine(String.valueOf(chain.get(chain.size() - 1).getMessage())
                .strip()
                .lines()
                .findFirst()
                .orElse(""));
        String resume = "What is finished is kept, and the same command resumes.";
        if (DISK_FULL.matcher(chainText).find()) {
            return "the disk is full, or over its quota (" + reason + "). Make room. " + resume;
        }
        if (chainText.contains("OutOfMemoryError")) {
            return "out of memory. Give Java more, with EPISWEEP_JAVA_OPTIONS=-Xmx8g or spark-submit's options, or use fewer cores. "
                    + resume;
        }
        Optional<String> part = chain.stream()
                .filter(UnreadablePartException.class::isInstance)
                .map(own -> ((UnreadablePartException) own).part())
                .findFirst()
                .or(() -> UNREADABLE_PART_IN_SPARK
                        .matcher(chainText)
                        .results()
                        .map(found -> found.group(1))
                        .findFirst());
        if (part.isPresent()) {
            return part.get().replaceFirst("^file:/+", "/")
                    + (chainText.contains("checksum") ? " is damaged (" : " is damaged or out of reach (")
                    + Words.cut(reason)
                    + "). Run the sweep again with --verify, which redoes the damaged parts.";
        }
        if (chainText.contains("SparkContext was shut down")) {
            return "Spark was shut down. " + resume;
        }
        return (reason.equals("null")
                        ? chain.get(chain.size() - 1).toString()
                        : reason.substring(0, Math.min(reason.length(), MAX_REASON_LENGTH)))
                + " (--verbose shows more)";
    }
}
