package org.episweep.jobs.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.episweep.jobs.files.Hadoop;
import org.episweep.jobs.run.SubmittedHadoop;
import org.episweep.jobs.run.TemporaryFolder;
import org.episweep.jobs.run.progress.Heartbeat;
import org.episweep.schemas.Words;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The program's entry point, for both the launcher script and spark-submit. */
@Command(
        name = "episweep",
        description = "Runs an epidemic model over many parameter sets, and writes Parquet to query with SQL.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            RunCommand.class,
            PlanCommand.class,
            EvalCommand.class,
            SolversCommand.class,
            SqlCommand.class,
            StatusCommand.class,
            SummarizeCommand.class,
            DecideCommand.class,
            SensitivityCommand.class,
            PlotCommand.class
        },
        footer = "%nExit codes: 0 done, 1 the run broke, 2 bad input, 3 a row is not ok under --strict.")
public final class Main {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, description = "Show the version.")
    boolean version;

    @Option(names = "--verbose", scope = ScopeType.INHERIT, description = "Show Spark's log, and stack traces.")
    boolean verbose;

    @Option(
            names = "--jars",
            split = ",",
            paramLabel = "JAR",
            scope = ScopeType.INHERIT,
            description = "Jars with your own solvers.")
    List<String> jars = new ArrayList<>();

    private Main() {}

    /** Sets the JVM-wide defaults that every command needs. */
    static void prepareJvm() {
        // Spark and Parquet change the case of keywords, which goes wrong in Turkish.
        Locale.setDefault(Locale.US);
        System.setProperty("java.awt.headless", "true");
        if (!Hadoop.underSparkSubmit()) {
            TemporaryFolder.redirect();
        }
        // Java's home for a user with no entry in /etc/passwd is "?", and it would make a folder of that name for its
        // fonts.
        if ("?".equals(System.getProperty("user.home"))) {
            System.setProperty("user.home", System.getProperty("java.io.tmpdir"));
        }
    }

    public static void main(String[] arguments) {
        prepareJvm();
        Heartbeat heartbeat = new Heartbeat(new FileOutputStream(FileDescriptor.err));
        PrintWriter out = new StandardOutput(heartbeat.resultStream(new FileOutputStream(FileDescriptor.out)));
        PrintWriter messages =
                new PrintWriter(new OutputStreamWriter(heartbeat.messageStream(), StandardCharsets.UTF_8));
        boolean verbose = List.of(arguments).contains("--verbose");
        if (Hadoop.inApplicationMaster()) {
            ApplicationMaster.run(verbose, messages, err -> execute(arguments, System.in, out, err));
            return;
        }
        Thread.setDefaultUncaughtExceptionHandler(
                (thread, failure) -> Failures.reportFromBackground(thread, failure, verbose, messages));
        if (Console.isTerminal() && !verbose) {
            heartbeat.start();
        }
        int code = execute(arguments, System.in, out, messages);
        heartbeat.stop();
        // A cluster manager may take a call of exit, even with 0, for a failure.
        if (code != ExitCode.DONE || !Hadoop.underSparkSubmit()) {
            System.exit(code);
        }
    }

    /** Runs a command, and returns its exit code. */
    public static int execute(String[] arguments, InputStream in, PrintWriter out, PrintWriter err) {
        int code = parseAndRun(arguments, in, out, err);
        Optional<String> loss = out instanceof StandardOutput standard ? standard.loss() : Optional.empty();
        if (loss.isEmpty()) {
            return code;
        }
        err.println("episweep stopped: its output could not be written (" + Words.oneLine(loss.get())
                + "). Make room, or send the output elsewhere.");
        err.flush();
        return ExitCode.FAILED;
    }

    private static int parseAndRun(String[] arguments, InputStream in, PrintWriter out, PrintWriter err) {
        Main main = new Main();
        CommandLine commandLine = new CommandLine(main)
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true);
        commandLine.getCommandSpec().version("episweep " + Console.programVersion());
        try {
            CommandLine.ParseResult parsed = commandLine.parseArgs(arguments);
            if (CommandLine.printHelpIfRequested(parsed)) {
                return ExitCode.DONE;
            }
            if (!parsed.hasSubcommand()) {
                commandLine.usage(err);
                return ExitCode.BAD_INPUT;
            }
            SparkLog.configure(main.verbose);
            SubmittedHadoop.adopt();
            try (Console console = new Console(in, out, err, main.jars, main.verbose)) {
                return ((Action) parsed.subcommand().commandSpec().userObject()).run(console);
            }
        } catch (Exception | org.apache.hadoop.fs.FSError | OutOfMemoryError | StackOverflowError | LinkageError e) {
            return Failures.report(e, main.verbose, err);
        } finally {
            out.flush();
            err.flush();
        }
    }
}
