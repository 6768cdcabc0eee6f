package org.episweep.jobs.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.episweep.jobs.analysis.Report;
import org.episweep.jobs.analysis.decision.Decision;
import org.episweep.jobs.plot.ReportPlot;
import org.episweep.jobs.plot.figure.Picture;
import org.episweep.jobs.store.Inventory;
import org.episweep.schemas.Location;
import org.episweep.schemas.Manifest;
import org.episweep.solvers.Catalogue;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code decide} command, which compares the options of a sweep draw by draw. */
@Command(
        name = "decide",
        sortOptions = false,
        description =
                "Compare policies within each draw, and give each one's expected value and its probability of being the best.")
final class DecideCommand implements Action {
    @Mixin
    ResultsOptions resultsOptions = new ResultsOptions();

    @Option(
            names = "--among",
            required = true,
            paramLabel = "COLUMN",
            description = "The column of the rows, or the axis, whose values are the options.")
    String among = "";

    @Option(
            names = "--maximize",
            paramLabel = "FORMULA",
            description = "The formula that is largest for the best option, such as \"value * qalys - cost\".")
    @Nullable
    String maximize;

    @Option(
            names = "--minimize",
            paramLabel = "FORMULA",
            description = "The formula that is smallest for the best option, such as a total cost.")
    @Nullable
    String minimize;

    @Option(
            names = "--over",
            paramLabel = "NAME=VALUES",
            description = "Values of one more name in the formula, such as \"value={from: 0, to: 50000, step: 1000}\".")
    @Nullable
    String over;

    @Option(
            names = "--by",
            split = ",",
            paramLabel = "COLUMN",
            description =
                    "Make a separate comparison for each value of these columns. By default they are the other axes and text labels.")
    @Nullable
    List<String> by;

    @Option(
            names = "--information",
            description =
                    "In place of the comparison, give the expected value of learning each drawn parameter exactly (EVPPI).")
    boolean information;

    @Option(names = "--format", paramLabel = "FORMAT", description = "table, csv or json.")
    Format format = Format.TABLE;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "Also draw the result, in a file ending in .png or .svg.")
    @Nullable
    String out;

    @Override
    public int run(Console console) throws IOException {
        String formula = maximize != null ? maximize : minimize;
        if (formula == null || (maximize != null && minimize != null)) {
            throw Location.of("decide").error("give exactly one of --maximize and --minimize");
        }
        Picture picture = out == null ? null : new Picture(out, null);
        Inventory results = console.openResults(resultsOptions.folder);
        Decision decision =
                new Decision(results.manifest(), new Decision.Question(among, formula, maximize != null, over, by));
        Report report = resultsOptions.report(
                console, results, "decide", format, information ? decision::valueOfInformation : decision::compare);
        if (isStochastic(results.manifest())) {
            console.printMessage(
                    "warning: the solver is stochastic, and the noise between its runs inflates expected_loss and the value of information; raise replicates, or add repeat");
        }
        if (picture != null) {
            picture.save(new ReportPlot(report, results.manifest())
                    .ofDecision(
                            information ? Decision.EVPPI : Decision.PROBABILITY_BEST,
                            decision.overName().isPresent()));
            console.printMessage("Wrote " + out);
        }
        return ExitCode.DONE;
    }

    /** Whether any of the sweep's solvers is stochastic. One whose jar is not here is taken to be so if the sweep repeats it. */
    private static boolean isStochastic(Manifest manifest) {
        Catalogue catalogue = Catalogue.load();
        return Arrays.stream(manifest.solver().split(", ", -1))
                .anyMatch(name -> catalogue
                        .find(name)
                        .map(solver -> solver.descriptor().stochastic())
                        .orElse(manifest.layout().repetitions() > 1));
    }
}
