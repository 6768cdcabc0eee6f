package org.episweep.jobs.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Stack;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.analysis.Statements;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.files.TextFile;
import org.episweep.schemas.Location;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code sql} command, which runs a query, a file of statements or a prompt over a results folder. */
@Command(
        name = "sql",
        description = "Query results with Spark SQL. Each table of DIR is a view.",
        preprocessor = SqlCommand.LeadingComment.class)
final class SqlCommand implements Action {
    @Mixin
    ResultsOptions resultsOptions = new ResultsOptions();

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "QUERY",
            description = "Without one, queries are read from a prompt.")
    @Nullable
    String query;

    @Option(names = "--file", paramLabel = "FILE", description = "Run the statements in this file.")
    @Nullable
    String file;

    @Option(names = "--format", paramLabel = "FORMAT", description = "table, csv or json.")
    Format format = Format.TABLE;

    /** Keeps a query that opens with a {@code --} comment from being taken for an option. No option has several lines. */
    static final class LeadingComment implements CommandLine.IParameterPreprocessor {
        @Override
        @SuppressWarnings("JdkObsolete") // The signature is picocli's.
        public boolean preprocess(
                Stack<String> arguments,
                CommandLine.Model.CommandSpec command,
                CommandLine.Model.ArgSpec unused,
                Map<String, Object> info) {
            arguments.replaceAll(word -> word.startsWith("--") && word.lines().count() > 1 ? " " + word : word);
            return false;
        }
    }

    @Override
    public int run(Console console) throws IOException {
        if (query != null && file != null) {
            throw Location.of("--file").error("give either a query or a file, not both");
        }
        String path = file;
        String script = path == null
                ? query
                : console.readWithWarnings(warnings -> TextFile.read(Place.ofInput(path), warnings));
        try (ResultViews views = resultsOptions.open(console, console.openResults(resultsOptions.folder), "sql")) {
            if (script == null) {
                return runPrompt(views, console);
            }
            Statements statements = new Statements();
            script.lines().forEach(line -> statements.add(line).forEach(sql -> runAndPrint(views, sql, console)));
            statements.finish().forEach(sql -> runAndPrint(views, sql, console));
            return ExitCode.DONE;
        }
    }

    /**
     * Runs statements from standard input until it ends or says quit, and carries on after any error that Spark survives. If the input was piped in by a script, the exit code is that of the last error. */
    private int runPrompt(ResultViews views, Console console) throws IOException {
        BufferedReader in = new BufferedReader(new InputStreamReader(console.in(), StandardCharsets.UTF_8));
        if (Console.isTerminal()) {
            console.printMessage("Tables: "
                    + Words.list(
                            views.manifest().tables().stream().map(Table::name).toList())
                    + ". End a query with ; and leave with quit or Ctrl-D.");
        }
        Statements statements = new Statements();
        int code = ExitCode.DONE;
        for (boolean ended = false; !ended && !console.out().checkError(); ) {
            console.prompt(!Console.isTerminal() ? "" : statements.isPending() ? "   > " : "sql> ");
            String line = in.readLine();
            ended = line == null || (!statements.isPending() && line.strip().matches("(?i)(quit|exit|\\\\q);?"));
            for (String sql : line == null || ended ? statements.finish() : statements.add(line)) {
                try {
                    runAndPrint(views, sql, console);
                } catch (Exception | StackOverflowError e) {
                    if (views.isStopped()) {
                        throw e;
                    }
                    int failed = console.report(e);
                    code = Console.isTerminal() ? ExitCode.DONE : failed;
                }
            }
        }
        return code;
    }

    private void runAndPrint(ResultViews views, String sql, Console console) {
        views.stream(sql, (header, rows) -> format.print(header, rows, console.out()));
    }
}
