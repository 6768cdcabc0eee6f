package org.episweep.jobs.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Stack;
import java.util.stream.Stream;
import org.episweep.jobs.SqlFunction;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.analysis.Statements;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.files.TextFile;
import org.episweep.jobs.run.Engine;
import org.episweep.jobs.store.Inventory;
import org.episweep.schemas.Location;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;
import org.episweep.solvers.Catalogue;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code sql} command, which runs a query, a file of statements or a prompt over a results folder. */
@Command(
        name = "sql",
        description =
                "Query results with Spark SQL. Each table of DIR is a view, and each solver without a model is a function.",
        preprocessor = SqlCommand.LeadingComment.class)
final class SqlCommand implements Action {
    @Parameters(
            arity = "0..2",
            paramLabel = "DIR [QUERY]",
            hideParamSyntax = true,
            description = "The results folder, and a query. If there is no query, you can type queries at a prompt.")
    List<String> operands = new ArrayList<>();

    @Option(names = "--no-results", description = "Leave out DIR, for a query that needs only the solvers' functions.")
    boolean noResults;

    @Option(names = "--function", paramLabel = "NAME=SWEEP", description = "Make a sweep of one point a SQL function.")
    Map<String, String> functions = new LinkedHashMap<>();

    @Option(
            names = "--out",
            paramLabel = "FOLDER",
            description = "Write the last query's rows to this new folder as Parquet, and not to the screen.")
    @Nullable
    String out;

    @Mixin
    MasterOption master = new MasterOption();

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
        int folders = noResults ? 0 : 1;
        if (operands.size() < folders || operands.size() > folders + 1) {
            throw Location.of("sql")
                    .error(
                            operands.isEmpty()
                                    ? "give DIR, which is a results folder, or --no-results"
                                    : "give one query, in quotes"
                                            + (noResults ? ", and with --no-results no DIR" : ""));
        }
        String query = operands.size() > folders ? operands.get(folders) : null;
        if (query != null && file != null) {
            throw Location.of("--file").error("give either a query or a file, not both");
        }
        String path = file;
        String script = path == null
                ? query
                : console.readWithWarnings(warnings -> TextFile.read(Place.ofInput(path), warnings));
        Statements reader = new Statements();
        List<String> statements = new ArrayList<>();
        Stream.ofNullable(script).flatMap(String::lines).forEach(line -> statements.addAll(reader.add(line)));
        statements.addAll(reader.finish());
        Place target = out == null ? null : Place.ofResults(out);
        if (target != null && (statements.isEmpty() || target.exists())) {
            throw Location.of("--out")
                    .error(
                            statements.isEmpty()
                                    ? "give a query or a file to write"
                                    : Words.quote(target.name()) + " exists; name a new folder");
        }
        Inventory results = noResults ? null : console.openResults(operands.get(0));
        Catalogue catalogue = Catalogue.load();
        List<SqlFunction> defined = new ArrayList<>(SqlFunction.ofSolvers(catalogue));
        functions.forEach((name, sweep) -> defined.add(
                console.readWithWarnings(warnings -> SqlFunction.ofSweep(name, sweep, catalogue, warnings))));
        Engine engine = console.engine(master.url);
        try (ResultViews views = results == null
                ? ResultViews.withoutResults(engine, "sql")
                : ResultViews.open(engine, "sql", results)) {
            defined.forEach(function -> function.registerIn(views));
            if (script == null) {
                return runPrompt(views, console);
            }
            for (int i = 0; i < statements.size(); i++) {
                if (target != null && i == statements.size() - 1) {
                    views.write(statements.get(i), target);
                } else {
                    runAndPrint(views, statements.get(i), console);
                }
            }
            return ExitCode.DONE;
        }
    }

    /**
     * Runs statements from standard input until it ends or says quit, and carries on after any error that Spark survives. If the input was piped in by a script, the exit code is that of the last error. */
    private int runPrompt(ResultViews views, Console console) throws IOException {
        BufferedReader in = new BufferedReader(new InputStreamReader(console.in(), StandardCharsets.UTF_8));
        if (Console.isTerminal()) {
            console.printMessage((noResults
                            ? ""
                            : "Tables: "
                                    + Words.list(views.tables().stream()
                                            .map(Table::name)
                                            .toList()) + ". ")
                    + "End a query with ; and leave with quit or Ctrl-D.");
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
