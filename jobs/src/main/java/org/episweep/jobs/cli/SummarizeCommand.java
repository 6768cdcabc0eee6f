package org.episweep.jobs.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.episweep.jobs.analysis.Report;
import org.episweep.jobs.analysis.Summary;
import org.episweep.jobs.plot.ReportPlot;
import org.episweep.jobs.plot.figure.Picture;
import org.episweep.jobs.store.Inventory;
import org.episweep.schemas.PointsTable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code summarize} command, which describes outputs over the draws of a sweep. */
@Command(
        name = "summarize",
        aliases = "summarise",
        description =
                "Give the mean, the median and an interval of outputs, over the draws and repetitions at each point of the grid.")
final class SummarizeCommand implements Action {
    @Mixin
    ResultsOptions resultsOptions = new ResultsOptions();

    @Option(
            names = "--output",
            required = true,
            paramLabel = "FORMULA",
            description =
                    "Columns or formulas, with commas between them. The mean of a test, such as \"averted > 1000\", is a probability.")
    List<String> outputs = new ArrayList<>();

    @Option(
            names = "--table",
            paramLabel = "DETAIL",
            description = "Summarise a detail table at each time and group, or a posterior's draws.")
    String table = PointsTable.NAME;

    @Option(
            names = "--confidence",
            paramLabel = "LEVEL",
            description = "The share of the draws between low and high. Default: 0.95.")
    double confidence = 0.95;

    @Option(names = "--format", paramLabel = "FORMAT", description = "table, csv or json.")
    Format format = Format.TABLE;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "Also draw the intervals, in a file ending in .png or .svg.")
    @Nullable
    String out;

    @Override
    public int run(Console console) throws IOException {
        ResultsOptions.requireLevel(confidence);
        Picture picture = out == null ? null : new Picture(out, null);
        Inventory results = console.openResults(resultsOptions.folder);
        Summary summary = new Summary(results.manifest(), table, outputs, confidence);
        Report report = resultsOptions.report(console, results, "summarize", format, summary::compute);
        if (picture != null) {
            picture.save(new ReportPlot(report, results.manifest())
                    .ofSummary(summary.gridColumns().size(), summary.keys().size(), confidence));
            console.printMessage("Wrote " + out);
        }
        return ExitCode.DONE;
    }
}
