package org.episweep.jobs.cli;

import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.store.Inventory;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The arguments shared by the commands that query results: the folder, and where Spark runs. */
final class ResultsOptions {
    @Parameters(index = "0", paramLabel = "DIR", description = "The results folder: a path or a URI.")
    String folder = "";

    @Mixin
    MasterOption master = new MasterOption();

    /** Starts Spark SQL, with a view for each table of the results. */
    ResultViews open(Console console, Inventory results, String command) {
        return ResultViews.open(console.engine(master.url), command, results);
    }
}
