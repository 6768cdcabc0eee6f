package org.episweep.solvers.compartment;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Location;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.compartment.Simulation.Method;
import org.episweep.solvers.compartment.model.OutputTimes;
import org.episweep.solvers.compartment.stochastic.Bands;
import org.episweep.solvers.compartment.stochastic.Ensemble;
import org.episweep.solvers.numerics.random.Moments;

/** Offers {@link Simulation} to sweeps. */
@Internal
public final class SimulateSolver extends CompartmentSolver {
    private static final long serialVersionUID = 1;

    private static final Parameter METHOD = Parameter.choice(
                    "method",
                    Arrays.stream(Method.values()).map(Method::label).toList(),
                    "Exact events, Poisson leaps, at most one event a step, or the diffusion.")
            .withDefault("gillespie");
    private static final Column MEAN =
            Column.number("mean_infections", "people", "The mean number of new infections in a run.");
    private static final Column SD =
            Column.number("sd_infections", "people", "Their standard deviation; null for a single run.");
    private static final Column EXTINCT =
            Column.number("extinct_fraction", "", "The share of runs that end with nobody infected.");
    private static final Column OUTBREAK =
            Column.number("outbreak_fraction", "", "The share of runs that reach outbreak_threshold.");
    private static final Column REPLICATE = Column.count("replicate", "", "The number of the run, from 0.");
    private static final Column TIME = Column.number("time", "time", "The time on the model's clock.");
    private static final Table REPLICATES = Table.of(
            "replicates",
            "How each run ended.",
            REPLICATE,
            Column.number("infections", "people", "New infections; a whole number except under sde."),
            Column.number("peak_infected", "people", "The most infected at one time."),
            Column.number("stop_time", "time", "When infection died out or reached the threshold; else end_time."),
            Column.text("outcome", "extinct, outbreak or ongoing."));
    private static final Table BANDS = Table.of(
                    "bands",
                    "The spread of the runs at each output time.",
                    TIME,
                    Tidy.COMPARTMENT_NAME,
                    Column.number("mean", "people", "The mean."),
                    Column.number("q025", "people", "The 2.5% quantile."),
                    Column.number("q25", "people", "The lower quartile."),
                    Column.number("q50", "people", "The median."),
                    Column.number("q75", "people", "The upper quartile."),
                    Column.number("q975", "people", "The 97.5% quantile."))
            .offByDefault();
    private static final String PATHS = "paths";

    /** The columns that summarise each of the model's outputs. Their names are prefixes to the output's name. */
    private static final List<Column> OF_OUTPUTS = List.of(
            Column.number("mean_", "", "An output's mean, over the runs in which it is not null."),
            Column.number("sd_", "", "Its standard deviation."),
            Column.count("runs_", "", "The number of those runs."));

    @Override
    Adapter adapter(Context context) {
        Parameter start = context.hasStart() ? Simulation.START_TIME.asOptional() : Simulation.START_TIME;
        List<Column> own = Stream.concat(Stream.of(PointsTable.POINT_ID), REPLICATES.columns().stream())
                .toList();
        return new ForModel(
                context,
                start,
                context.outputs(own(context, start).build(), OF_OUTPUTS),
                context.outputs(SolverDescriptor.builder(REPLICATES.name(), "")
                                .outputs(own.toArray(Column[]::new))
                                .build())
                        .subList(0, context.modelOutputs().columns().size()));
    }

    /** Describes the solver without the parameters, outputs and tables that depend on a model. */
    private static SolverDescriptor.Builder own(Context context, Parameter start) {
        return Start.describe(
                context,
                SolverDescriptor.builder("simulate", "Stochastic runs of a compartment model.")
                        .version(2)
                        .stochastic()
                        .parameters(
                                METHOD,
                                Simulation.REPLICATES,
                                start,
                                Simulation.END_TIME,
                                Simulation.TIME_STEP,
                                Simulation.OUTPUT_STEP,
                                Simulation.OUTBREAK_THRESHOLD)
                        .outputs(MEAN, SD, EXTINCT, OUTBREAK)
                        .example("""
                        model: sir
                        parameters:
                          transmission_rate: [0.75, 1, 1.5]
                          replicates: 1000
                          end_time: 100
                        """));
    }

    /**
     * The solver for one model.
     *
     * @param summaries the columns that summarise the model's own outputs over the runs
     * @param outputs the model's own outputs, as columns of {@code replicates}
     */
    private record ForModel(Context context, Parameter start, List<Column> summaries, List<Column> outputs)
            implements Adapter {
        @Override
        public SolverDescriptor.Builder describe() {
            Consumer<String> notes = context.notes()::add;
            return own(context, start)
                    .outputs(summaries.toArray(Column[]::new))
                    .details(
                            new Table(
                                    REPLICATES.name(),
                                    REPLICATES.meaning(),
                                    Stream.concat(REPLICATES.columns().stream(), outputs.stream())
                                            .toList(),
                                    true),
                            context.tidy().tall(BANDS, notes),
                            context.tidy()
                                    .wide(PATHS, "Each run's state at each output time.", notes, REPLICATE, TIME)
                                    .offByDefault())
                    .details(context.modelOutputs().table(notes, REPLICATE));
        }

        @Override
        public List<String> check(Scenario scenario, Point point) {
            return checkRun(scenario.whole(), true);
        }

        @Override
        public void solve(Scenario scenario, Point point, Results results) {
            Simulation.Plan plan = new Simulation.Plan(
                    Method.labelled(point.text(METHOD)),
                    point.count(Simulation.REPLICATES),
                    optional(point, start).orElseGet(scenario::start),
                    point.number(Simulation.END_TIME),
                    optional(point, Simulation.TIME_STEP),
                    point.number(Simulation.OUTBREAK_THRESHOLD),
                    point.seed());
            OptionalDouble outputStep = optional(point, Simulation.OUTPUT_STEP);
            Tidy tidy = context.tidy();
            Optional<DetailRows> replicates = results.details(REPLICATES.name());
            Optional<DetailRows> bands = results.details(BANDS.name());
            Optional<DetailRows> paths = results.details(PATHS);
            replicates.ifPresent(rows -> rows.expect((double) plan.replicates()));
            if (bands.isPresent() || paths.isPresent()) {
                double times = OutputTimes.count(plan.startTime(), plan.endTime(), Simulation.outputStep(outputStep));
                bands.ifPresent(rows -> Tidy.expect(rows, times * tidy.cells(), "lengthen output_step"));
                paths.ifPresent(rows -> Tidy.expect(
                        rows,
                        times * tidy.rows() * (double) plan.replicates(),
                        "lengthen output_step, lower replicates"));
            }
            ModelOutputs modelOutputs = context.modelOutputs();
            modelOutputs.expect(results, plan.replicates());
            List<Moments> moments = Stream.generate(Moments::new)
                    .limit(modelOutputs.readable().size())
                    .toList();
            Simulation.Summary summary = Simulation.run(
                    Start.inPhase(scenario, point),
                    plan,
                    run -> {
                        double[] values = modelOutputs.readableValues(run.outputs());
                        IntStream.range(0, values.length)
                                .filter(i -> !Double.isNaN(values[i]))
                                .forEach(i -> moments.get(i).add(values[i]));
                        replicates.ifPresent(rows -> write(run, Arrays.copyOf(values, outputs.size()), rows));
                        modelOutputs.write(results, run.outputs(), (double) run.number());
                    },
                    outputStep,
                    paths.<Simulation.PathObserver>map(rows ->
                                    (replicate, time, counts) -> tidy.write(rows, counts, (double) replicate, time))
                            .orElse(null),
                    bands.<Bands.Reader>map(rows -> (time, cell, mean, quantiles) -> {
                                tidy.addCell(rows.add(time), cell).addOrNull(mean);
                                DoubleStream.of(0.025, 0.25, 0.5, 0.75, 0.975)
                                        .map(quantiles)
                                        .forEach(value -> rows.addOrNull(value));
                            })
                            .orElse(null));
            Start.report(scenario, plan.startTime(), results);
            results.set(MEAN, summary.meanInfections());
            results.set(SD, summary.sdInfections());
            results.set(EXTINCT, summary.extinctFraction());
            results.set(OUTBREAK, summary.outbreakFraction());
            set(
                    results,
                    summaries,
                    moments.stream()
                            .flatMapToDouble(each -> DoubleStream.of(
                                    each.total() / each.count(),
                                    each.count() > 1 ? Math.sqrt(each.variance()) : Double.NaN,
                                    each.count()))
                            .toArray());
        }

        @Override
        public Optional<ModelReadouts.Run> runFor(String table, Location line) {
            throw line.error(
                    "simulate takes no data, since a likelihood needs the chance of the data over all runs, and not their distance from a few; fit with trajectory, then simulate at the fitted values");
        }

        /** Adds one run's row to the table {@code replicates}. */
        private static void write(Ensemble.Ending run, double[] outputs, DetailRows rows) {
            rows.add((double) run.number())
                    .add(run.infections())
                    .add(run.peak())
                    .add(run.stopTime())
                    .add(Simulation.replicate(run).outcome().name().toLowerCase(Locale.ROOT));
            Arrays.stream(outputs).forEach(value -> rows.addOrNull(value));
        }
    }
}
