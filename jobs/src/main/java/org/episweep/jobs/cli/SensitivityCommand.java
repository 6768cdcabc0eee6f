package org.episweep.jobs.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.episweep.jobs.analysis.Sensitivity;
import org.episweep.jobs.store.Inventory;
import org.episweep.schemas.PointsTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code sensitivity} command, which analyses how an output in a results folder depends on the inputs. */
@Command(
        name = "sensitivity",
        description =
                "Show which parameters matter most to an output. A saltelli sample gives Sobol indices, a local sample gives elasticities, and any other sweep gives partial rank correlations.")
final class SensitivityCommand implements Action {
    @Mixin
    ResultsOptions resultsOptions = new ResultsOptions();

    @Option(
            names = "--output",
            required = true,
            paramLabel = "FORMULA",
            description = "Numeric columns of points or of --table, or formulas over them, with commas between them.")
    List<String> outputs = new ArrayList<>();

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
        ResultsOptions.requireLevel(confidence);
        Inventory results = console.openResults(resultsOptions.folder);
        var unused = resultsOptions.report(
                console,
                results,
                "sensitivity",
                format,
                Sensitivity.of(results.manifest(), table, outputs, confidence));
        return ExitCode.DONE;
    }
}
