package org.episweep.jobs.cli;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.episweep.jobs.files.Hadoop;
import org.episweep.jobs.run.Causes;
import org.episweep.jobs.run.TemporaryFolder;
import org.episweep.jobs.run.progress.ReadableQuantities;
import org.episweep.jobs.store.OverwrittenException;
import org.episweep.jobs.store.RefusedChangeException;
import org.episweep.jobs.store.UnreadablePartException;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Words;
import picocli.CommandLine;

/** Turns the exception that ended a command into a one-line message and an exit code. */
final class Failures {
    /** How Linux, macOS, Windows and HDFS say that there is no room to write. */
    private static final Pattern DISK_FULL =
            Pattern.compile("No space left|[Qq]uota|File too large|not enough space|could only be written to 0");

    /** How Java, Linux and Hadoop say that this user may not read or change a file. */
    private static final Pattern FORBIDDEN = Pattern.compile(
            "AccessDeniedException|AccessControlException|Permission denied|Read-only file system|Operation not permitted");

    /** How Spark refuses a heap that is too small for it. */
    private static final Pattern HEAP_TOO_SMALL =
            Pattern.compile("System memory ([0-9]{1,18}) must be at least ([0-9]{1,18})");

    /** How Java and Snappy say that Snappy's library could not be unpacked or run. */
    private static final Pattern NO_SNAPPY = Pattern.compile(
            "UnsatisfiedLinkError.*snappy|FAILED_TO_LOAD_NATIVE_LIBRARY|initialize class org.xerial.snappy");

    /** How Spark SQL names a file that it could not read. */
    private static final Pattern UNREADABLE_PART_IN_SPARK =
            Pattern.compile("while reading file (.*?part-[0-9]+\\.parquet)");

    private static final int MAX_REASON_LENGTH = 500;

    /** How long a background thread that has run out of memory waits for the command to fail and say so itself. */
    private static final long OUT_OF_MEMORY_WAIT_MILLIS = 10_000;

    /** Whether a background thread has run out of memory. Many do at once, and only the first reports it. */
    private static final AtomicBoolean OUT_OF_MEMORY_SEEN = new AtomicBoolean();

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

    /**
     * Handles an exception that has ended a background thread. When a task fills the heap, any of Spark's threads may run
     * out of memory, and Spark may then wait for that thread for ever. So that failure ends the process.
     */
    static void reportFromBackground(Thread thread, Throwable failure, boolean verbose, PrintWriter err) {
        if (!(failure instanceof OutOfMemoryError)) {
            err.print("Exception in thread \"" + thread.getName() + "\" ");
            failure.printStackTrace(err);
            err.flush();
        } else if (!OUT_OF_MEMORY_SEEN.getAndSet(true)) {
            try {
                // Spark may have interrupted the thread already, which would cut the wait short.
                Thread.interrupted();
                Thread.sleep(OUT_OF_MEMORY_WAIT_MILLIS);
                report(failure, verbose, err);
                err.flush();
                System.exit(ExitCode.FAILED);
            } catch (InterruptedException sparkIsStopping) {
                Thread.currentThread().interrupt();
            }
        }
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
        List<Throwable> chain = Causes.of(failure);
        String chainText = chain.stream().map(Throwable::toString).collect(Collectors.joining("\n"));
        String reason = Words.oneLine(String.valueOf(chain.get(chain.size() - 1).getMessage())
                .strip()
                .lines()
                .findFirst()
                .orElse(""));
        String resume = "What is finished is kept, and the same command resumes.";
        if (failure instanceof TemporaryFolder.UnusableException) {
            return String.valueOf(failure.getMessage());
        }
        if (NO_SNAPPY.matcher(chainText).find()) {
            return TemporaryFolder.describe(
                    "is full or mounted noexec, or Snappy's native library cannot be loaded for another reason ("
                            + Words.cut(reason) + ")");
        }
        if (failure instanceof OverwrittenException) {
            return reason + ". Its results are kept, so choose another --out for this sweep.";
        }
        Matcher heap = HEAP_TOO_SMALL.matcher(chainText);
        if (heap.find()) {
            return "Java may use only " + ReadableQuantities.bytes(Double.parseDouble(heap.group(1)))
                    + " of memory, and Spark needs " + ReadableQuantities.bytes(Double.parseDouble(heap.group(2)))
                    + ". Java takes a quarter of the machine's memory unless told otherwise, so give it more with EPISWEEP_JAVA_OPTIONS=-Xmx700m or spark-submit's --driver-memory.";
        }
        if (DISK_FULL.matcher(chainText).find()) {
            if (!Hadoop.underSparkSubmit() && isInSparksScratchFiles(chain)) {
                return TemporaryFolder.describe("is full (" + reason + ")");
            }
            return "the disk is full, or over its quota (" + reason + "). Make room. " + resume;
        }
        if (chainText.contains("OutOfMemoryError")) {
            return "out of memory. Give Java more, with EPISWEEP_JAVA_OPTIONS=-Xmx8g or spark-submit's options, or use fewer cores. "
                    + resume;
        }
        if (FORBIDDEN.matcher(chainText).find()) {
            return "a file or folder is read-only or closed to this user ("
                    + reason.substring(0, Math.min(reason.length(), MAX_REASON_LENGTH))
                    + "). Change its permissions, or use another folder.";
        }
        if (chain.stream().anyMatch(RefusedChangeException.class::isInstance)) {
            return reason + ". Check the permissions there. " + resume;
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
                    + (chainText.matches("(?is).*checksum.*") ? " is damaged (" : " is damaged or out of reach (")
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

    /** Whether the failure came while Spark wrote shuffled or spilled rows, which go to the temporary folder. */
    private static boolean isInSparksScratchFiles(List<Throwable> chain) {
        return chain.stream()
                .flatMap(cause -> Arrays.stream(cause.getStackTrace()))
                .anyMatch(frame -> frame.getClassName().matches("org\\.apache\\.spark\\.(storage|shuffle)\\..*"));
    }
}
