package org.episweep.jobs.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.episweep.jobs.run.progress.ReadableQuantities;
import org.episweep.jobs.sweep.design.LocalDesign;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.jobs.sweep.point.CostTrial;
import org.episweep.jobs.sweep.point.PointSolver;
import org.episweep.jobs.sweep.point.PosteriorCost;
import org.episweep.schemas.Column;
import org.episweep.schemas.Layout;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code plan} command, which describes a sweep and estimates its cost from a short trial. */
@Command(
        name = "plan",
        description = "Check a sweep file, and estimate how long it will take and how large its results will be.")
final class PlanCommand implements Action {
    private static final int POINTS_SHOWN = 5;
    /** How many ids to look through for points that {@code where} keeps. */
    private static final int IDS_SEARCHED = 100_000;

    /** A rough allowance for the manifest and the Parquet footers, which even a tiny sweep writes. */
    private static final double FIXED_OUTPUT_BYTES = 4e3;

    private static final Duration SHORTEST_POSTERIOR_TRIAL = Duration.ofSeconds(2);
    private static final Duration LONGEST_POSTERIOR_TRIAL = Duration.ofSeconds(5);

    @Mixin
    SweepOptions sweepOptions = new SweepOptions();

    @Override
    public int run(Console console) {
        Sweep sweep = sweepOptions.load(console);
        CostTrial trial = sweep.options().posterior() == null ? CostTrial.start(sweep, CostTrial.Purpose.PLAN) : null;
        PrintWriter out = console.out();
        out.println("Solver: " + sweep.descriptor().name());
        sweep.fileReports().forEach(report -> out.println("File:   " + report));
        printLayout(sweep, out);
        out.println("Points: " + Words.count(sweep.points()) + (sweep.hasFilter() ? " before where" : ""));
        out.println(
                "Tables: " + Words.list(sweep.tables().stream().map(Table::name).toList()));
        out.println();
        printFirstPoints(sweep, out);
        out.println();
        if (trial != null) {
            printEstimate(sweep, trial.finish(), out);
        } else {
            printEstimate(sweep, PosteriorCost.measure(sweep, SHORTEST_POSTERIOR_TRIAL, LONGEST_POSTERIOR_TRIAL), out);
        }
        return ExitCode.DONE;
    }

    /** Prints a line for each dimension of the design: rows, axes, sampled parameters and repetitions. */
    private static void printLayout(Sweep sweep, PrintWriter out) {
        Layout layout = sweep.layout();
        if (!layout.rows().equals(Layout.Dimension.NONE)) {
            out.println("Rows:   " + Words.count(layout.rows().size()) + " of "
                    + Words.list(layout.rows().columns()));
        }
        for (Layout.Dimension axis : layout.axes()) {
            String name = axis.columns().get(0);
            out.println("Axis:   " + name + " (" + Words.count(axis.size()) + "): " + Words.cut(sweep.describe(name)));
        }
        if (!layout.sampleMethod().isEmpty()) {
            out.println("Sample: " + layout.sampleMethod() + ", "
                    + Words.count(layout.sample().size(), "draw"));
            layout.sample()
                    .columns()
                    .forEach(name ->
                            out.println((layout.sampleMethod().equals(LocalDesign.METHOD) ? "Moved:  " : "Draw:   ")
                                    + name + ": " + Words.cut(sweep.describe(name))));
        }
        sweep.variables()
                .withSource(ValueSource.FromPrior.class)
                .forEach(unknown -> out.println("Prior:  " + unknown.name() + ": "
                        + Words.cut(unknown.source().describe())));
        if (layout.repetitions() > 1) {
            out.println("Repeat: " + Words.count(layout.repetitions()));
        }
    }

    /** Prints the inputs that vary, for the first few points that {@code where} keeps. */
    private static void printFirstPoints(Sweep sweep, PrintWriter out) {
        Set<String> varying = sweep.varyingInputs();
        List<Column> columns = sweep.tables().get(0).columns().stream()
                .filter(column -> column.equals(PointsTable.POINT_ID) || varying.contains(column.name()))
                .toList();
        PointSolver points = new PointSolver(sweep);
        List<List<@Nullable Object>> rows = new ArrayList<>();
        for (long id = 0; id < Math.min(sweep.points(), IDS_SEARCHED) && rows.size() < POINTS_SHOWN; id++) {
            if (points.moveTo(id)) {
                rows.add(columns.stream().map(points::cell).toList());
            }
        }
        if (rows.isEmpty()) {
            out.println("where keeps none of the first " + Words.count(Math.min(sweep.points(), IDS_SEARCHED), "point")
                    + ".");
        } else {
            Format.TABLE.print(columns.stream().map(Column::name).toList(), rows.iterator(), out);
        }
    }

    /** Prints the core time and the size of the output that the trial predicts for the whole sweep. */
    private static void printEstimate(Sweep sweep, CostTrial.Estimate trial, PrintWriter out) {
        double ids = (double) sweep.points();
        if (trial.tried() == 0) {
            out.println("No point finished in a trial of " + ReadableQuantities.duration(trial.secondsPerId())
                    + ", so the core time may be " + ReadableQuantities.duration(trial.coreSeconds())
                    + " or much more. Time one with \"eval SWEEP --point 0\".");
            return;
        }
        out.println(
                "Trial:     " + Words.count(trial.tally().rows(), "point") + ", " + Summaries.counts(trial.tally()));
        if (sweep.hasFilter()) {
            double kept = ids * (double) trial.tally().rows() / (double) trial.tried();
            out.println("Kept:      " + (trial.tried() == sweep.points() ? "" : "about ")
                    + Words.count(Math.round(kept), "point"));
        }
        out.println("Core time: about " + ReadableQuantities.duration(trial.coreSeconds()) + ", at "
                + ReadableQuantities.duration(trial.secondsPerId())
                + " a point once warm");
        out.println("Output:    about " + ReadableQuantities.bytes(FIXED_OUTPUT_BYTES + ids * trial.bytesPerId()));
        Summaries.printMessages(trial.tally(), out);
    }

    /** Prints the rough cost of a sweep of posteriors. */
    private static void printEstimate(Sweep sweep, PosteriorCost cost, PrintWriter out) {
        double points = (double) sweep.points() * cost.keptShare();
        out.println("Core time: about " + ReadableQuantities.duration(points * cost.secondsPerPoint()) + ", for some "
                + Words.count(Math.round(cost.evaluations() / 1000) * 1000) + " evaluations a point at "
                + ReadableQuantities.duration(cost.secondsPerEvaluation()) + " each");
        out.println("This estimate is rough. Evaluations near the posterior can be several times as quick,"
                + " and a hard posterior can need a hundred times as many.");
        out.println("Output: about " + ReadableQuantities.bytes(FIXED_OUTPUT_BYTES + points * cost.bytesPerPoint()));
    }
}
