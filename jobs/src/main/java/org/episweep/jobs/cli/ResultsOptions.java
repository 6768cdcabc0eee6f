package org.episweep.jobs.cli;

import java.util.function.Function;
import org.episweep.jobs.analysis.Report;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.store.Inventory;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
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

    /** Runs an analysis in Spark, prints its rows and then its notes, and returns it. */
    Report report(
            Console console, Inventory results, String command, Format format, Function<ResultViews, Report> analysis) {
        try (ResultViews views = open(console, results, command)) {
            Report report = analysis.apply(views);
            format.print(report.header(), report.rows().iterator(), console.out());
            report.notes().forEach(console::printMessage);
            return report;
        }
    }

    /** Refuses a value of {@code --confidence} that is not a probability. */
    static void requireLevel(double confidence) {
        if (!(confidence > 0 && confidence < 1)) {
            throw Location.of("--confidence")
                    .error("it is " + Words.number(confidence) + "; it must be above 0 and below 1, such as 0.95");
        }
    }
}
