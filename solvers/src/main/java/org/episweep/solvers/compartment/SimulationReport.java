package org.episweep.solvers.compartment;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.Results;
import org.episweep.solvers.compartment.model.OutputTimes;
import org.episweep.solvers.compartment.particles.ModelParticles;
import org.episweep.solvers.compartment.stochastic.Bands;
import org.episweep.solvers.compartment.stochastic.Ensemble;
import org.episweep.solvers.numerics.random.Moments;
import org.jspecify.annotations.Nullable;

/** Turns the runs of one point of {@code simulate} into its outputs and detail rows, whether they are plain runs or a filter's particles. */
final class SimulationReport implements ModelParticles.Report {
    static final Column MEAN =
            Column.number("mean_infections", "people", "The mean number of new infections in a run.");
    static final Column SD =
            Column.number("sd_infections", "people", "Their standard deviation; null for a single run.");
    static final Column EXTINCT =
            Column.number("extinct_fraction", "", "The share of runs that end with nobody infected.");
    static final Column OUTBREAK =
            Column.number("outbreak_fraction", "", "The share of runs that reach outbreak_threshold.");

    static final String REPLICATES = "replicates";
    static final String BANDS = "bands";
    static final String PATHS = "paths";

    private final Tidy tidy;
    private final ModelOutputs outputs;
    private final List<Column> summaries;
    private final Results results;
    private final Optional<DetailRows> replicates;
    private final Optional<DetailRows> bands;
    private final Optional<DetailRows> paths;
    private final double[] rowTimes;
    private final Simulation.Totals totals = new Simulation.Totals();
    private final List<Moments> moments;

    /**
     * Refuses a point whose tables would be too long, before any work.
     *
     * @param summaries the columns of the mean, the standard deviation and the count of each of the model's outputs
     */
    SimulationReport(
            CompartmentSolver.Context context,
            List<Column> summaries,
            Simulation.Plan plan,
            OptionalDouble outputStep,
            Results results) {
        this.summaries = summaries;
        this.results = results;
        tidy = context.tidy();
        outputs = context.modelOutputs();
        replicates = results.details(REPLICATES);
        bands = results.details(BANDS);
        paths = results.details(PATHS);
        moments = Stream.generate(Moments::new).limit(outputs.readable().size()).toList();
        replicates.ifPresent(rows -> rows.expect((double) plan.replicates()));
        outputs.expect(results, plan.replicates());
        if (bands.isEmpty() && paths.isEmpty()) {
            rowTimes = new double[0];
            return;
        }
        double step = Simulation.outputStep(outputStep);
        double times = OutputTimes.count(plan.startTime(), plan.endTime(), step);
        bands.ifPresent(rows -> Tidy.expect(rows, times * tidy.cells(), "lengthen output_step"));
        paths.ifPresent(rows -> Tidy.expect(
                rows, times * tidy.rows() * (double) plan.replicates(), "lengthen output_step, lower replicates"));
        rowTimes = OutputTimes.of(plan.startTime(), plan.endTime(), step);
    }

    @Override
    public double[] rowTimes() {
        return rowTimes;
    }

    @Override
    public Bands.@Nullable Reader bands() {
        return bands.<Bands.Reader>map(rows -> (time, cell, mean, quantiles) -> {
                    tidy.addCell(rows.add(time), cell).addOrNull(mean);
                    DoubleStream.of(0.025, 0.25, 0.5, 0.75, 0.975)
                            .map(quantiles)
                            .forEach(value -> rows.addOrNull(value));
                })
                .orElse(null);
    }

    @Override
    public boolean wantsPaths() {
        return paths.isPresent();
    }

    @Override
    public void addToPath(long replicate, double time, double[] row) {
        tidy.write(paths.orElseThrow(), row, (double) replicate, time);
    }

    @Override
    public void add(Ensemble.Ending run) {
        totals.add(run);
        double[] values = outputs.readableValues(run.outputs());
        for (int i = 0; i < values.length; i++) {
            if (!Double.isNaN(values[i])) {
                moments.get(i).add(values[i]);
            }
        }
        replicates.ifPresent(rows -> {
            rows.add((double) run.number())
                    .add(run.infections())
                    .add(run.peak())
                    .add(run.stopTime())
                    .add(Simulation.replicate(run).outcome().name().toLowerCase(Locale.ROOT));
            Arrays.stream(values, 0, outputs.columns().size()).forEach(value -> rows.addOrNull(value));
        });
        outputs.write(results, run.outputs(), (double) run.number());
    }

    @Override
    public void finish() {
        Simulation.Summary summary = totals.summary();
        results.set(MEAN, summary.meanInfections());
        results.set(SD, summary.sdInfections());
        results.set(EXTINCT, summary.extinctFraction());
        results.set(OUTBREAK, summary.outbreakFraction());
        CompartmentSolver.set(
                results,
                summaries,
                moments.stream()
                        .flatMapToDouble(each -> DoubleStream.of(
                                each.total() / each.count(),
                                each.count() > 1 ? Math.sqrt(each.variance()) : Double.NaN,
                                each.count()))
                        .toArray());
    }
}
