package org.episweep.jobs.cli;

import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.store.Inventory;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The results folder of a command that queries it. */
final class ResultsOptions {
    @Parameters(index = "0", paramLabel = "DIR", description = "The results folder: a path or a URI.")
    String folder = "";

    @Option(
            names = "--master",
            paramLabel = "URL",
            description = "Where Spark runs, such as local[4]. Default: every core.")
    @Nullable
    String master;

    ResultViews open(Console console, Inventory results, String command) {
        return ResultViews.open(console.engine(master), command, results);
    }
}
