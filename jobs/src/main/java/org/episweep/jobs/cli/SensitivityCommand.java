package org.episweep.jobs.cli;

import java.io.IOException;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.analysis.Sensitivity;
import org.episweep.jobs.store.Inventory;
import org.episweep.schemas.Location;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code sensitivity} command, which analyses how an output in a results folder depends on the inputs. */
@Command(
        name = "sensitivity",
        description =
                "Show which parameters matter: Sobol indices for a saltelli sample, elasticities for a local one, else partial rank correlations.")
final class SensitivityCommand implements Action {
    @Mixin
    ResultsOptions resultsOptions = new ResultsOptions();

    @Option(
            names = "--output",
            required = true,
            paramLabel = "COLUMN",
            description = "Any numeric column of points, or of --table.")
    String output = "";

    @Option(
            names = "--table",
            paramLabel = "DETAIL",
            description = "Analyse a detail table's column at each time and group.")
    String table = PointsTable.NAME;

    @Option(names = "--confidence", paramLabel = "LEVEL", description = "The level of the intervals. Default: 0.95.")
    double confidence = 0.95;

    @Option(names = "--format", paramLabel = "FORMAT", description = "table, csv or json.")
    Format format = Format.TABLE;

    @Override
    public int run(Console console) throws IOException {
        if (!(confidence > 0 && confidence < 1)) {
            throw Location.of("--confidence")
                    .error("it is " + Words.number(confidence) + "; it must be above 0 and below 1, such as 0.95");
        }
        Inventory results = console.openResults(resultsOptions.folder);
        Sensitivity question = new Sensitivity(results.manifest(), table, output, confidence);
        try (ResultViews views = resultsOptions.open(console, results, "sensitivity")) {
            Sensitivity.Report report = question.compute(views);
            format.print(report.header(), report.rows().iterator(), console.out());
            report.notes().forEach(console::printMessage);
        }
        return ExitCode.DONE;
    }
}
