package org.episweep.jobs.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.episweep.jobs.run.Engine;
import org.episweep.jobs.run.RunOptions;
import org.episweep.jobs.run.SweepRun;
import org.episweep.jobs.store.Inventory;
import org.episweep.jobs.store.ResultsFolder;
import org.episweep.jobs.sweep.design.LocalDesign;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.file.PosteriorRequest;
import org.episweep.jobs.sweep.file.ScalarReader;
import org.episweep.schemas.Column;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Status;
import org.episweep.schemas.Tally;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code run} command, which solves a sweep into a results folder or resumes it there. */
@Command(
        name = "run",
        description = "Solve every point of a sweep. If you repeat the command after an interruption, it resumes.")
final class RunCommand implements Action {
    private static final int ROWS_SHOWN = 10;

    @Mixin
    SweepOptions sweepOptions = new SweepOptions();

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The results folder: a path or a URI.")
    String out = "";

    @Option(names = "--overwrite", description = "Replace the results that are in DIR, and keep any other files there.")
    boolean overwrite;

    @Option(names = "--verify", description = "First read every part that is in DIR, and solve the damaged ones again.")
    boolean verify;

    @Option(names = "--strict", description = "Exit with 3 if any row is not ok.")
    boolean strict;

    @Mixin
    MasterOption master = new MasterOption();

    @Option(
            names = "--chunk-size",
            paramLabel = "N",
            description =
                    "The number of points in each Spark task and each file. By default, a short trial chooses it.")
    @Nullable
    String chunkSize;

    @Override
    public int run(Console console) throws IOException {
        if (out.isBlank()) {
            throw Location.of("--out").error("it is empty; name a folder");
        }
        Engine engine = console.engine(master.url);
        Long size = chunkSize == null ? null : ScalarReader.count(chunkSize, "--chunk-size", 1, Limits.POINTS);
        RunOptions options = new RunOptions(overwrite, verify, size, Console.programVersion());
        ResultsFolder folder = ResultsFolder.at(out);
        SweepRun run = console.readWithWarnings(
                warnings -> SweepRun.prepare(sweepOptions.loadUnchecked(warnings), folder, options, warnings));
        run.sweep().fileReports().forEach(report -> console.printMessage("Read " + report));
        Inventory results = run.complete(engine, console.progress());
        Summaries.warnings(results.tally()).forEach(console::printMessage);
        printSummary(run.sweep(), results, console.out());
        return strict && results.tally().count(Status.OK) < results.tally().rows()
                ? ExitCode.NOT_ALL_OK
                : ExitCode.DONE;
    }

    /** Prints the counts of rows, the commonest messages and the first few rows of {@code points}. */
    private static void printSummary(Sweep sweep, Inventory results, PrintWriter out) throws IOException {
        Tally tally = results.tally();
        out.println(
                Words.count(tally.rows(), "point") + " in " + results.folder().name() + ": " + Summaries.counts(tally));
        if (tally.rows() < sweep.points()) {
            out.println("where left out " + Words.count(sweep.points() - tally.rows()) + " more.");
        }
        Summaries.printMessages(tally, out);
        if (tally.rows() == 0) {
            return;
        }
        // Inputs that never vary are left out, since they would push the outputs off the screen.
        Set<String> interesting = new HashSet<>(sweep.varyingInputs());
        PosteriorRequest posterior = sweep.options().posterior();
        (posterior == null ? sweep.descriptor().outputs() : posterior.headlineColumns())
                .forEach(output -> interesting.add(output.name()));
        interesting.addAll(List.of(PointsTable.POINT_ID.name(), PointsTable.STATUS.name()));
        List<String> names = results.manifest().tables().get(0).columns().stream()
                .map(Column::name)
                .toList();
        List<Integer> shown = IntStream.range(0, names.size())
                .filter(i -> interesting.contains(names.get(i)))
                .boxed()
                .toList();
        out.println();
        Format.TABLE.print(
                shown.stream().map(names::get).toList(),
                results.firstRows(ROWS_SHOWN).stream()
                        .map(row -> shown.stream().map(row::get).toList())
                        .iterator(),
                out);
        if (tally.rows() > ROWS_SHOWN) {
            out.println("... use the sql command to see more.");
        }
        if (sweep.options().sample() != null && !sweep.layout().sampleMethod().equals(LocalDesign.METHOD)) {
            out.println("The summarize command gives the median and the interval of an output over the draws.");
        }
    }
}
