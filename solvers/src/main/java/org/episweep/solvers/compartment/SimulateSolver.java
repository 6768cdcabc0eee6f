package org.episweep.solvers.compartment;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Location;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.capability.Particles;
import org.episweep.solvers.compartment.Simulation.Method;
import org.episweep.solvers.compartment.particles.ModelParticles;

/** Offers {@link Simulation} to sweeps. */
@Internal
public final class SimulateSolver extends CompartmentSolver {
    private static final long serialVersionUID = 1;

    private static final Parameter METHOD = Parameter.choice(
                    "method",
                    Arrays.stream(Method.values()).map(Method::label).toList(),
                    "Exact events, Poisson leaps, at most one event a step, the diffusion, or binomial steps.")
            .withDefault("gillespie");

    private static final Column REPLICATE = Column.count("replicate", "", "The number of the run, from 0.");
    private static final Column TIME = Column.number("time", "time", "The time on the model's clock.");
    private static final Table REPLICATES = Table.of(
            SimulationReport.REPLICATES,
            "How each run ended.",
            REPLICATE,
            Column.number("infections", "people", "New infections; a whole number except under sde."),
            Column.number("peak_infected", "people", "The most infected at one time."),
            Column.number("stop_time", "time", "When infection died out or reached the threshold; else end_time."),
            Column.text("outcome", "extinct, outbreak or ongoing."));
    private static final Table BANDS = Table.of(
                    SimulationReport.BANDS,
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
                        .outputs(
                                SimulationReport.MEAN,
                                SimulationReport.SD,
                                SimulationReport.EXTINCT,
                                SimulationReport.OUTBREAK)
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
            implements Adapter, ModelReadouts.RandomRun {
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
                                    .wide(
                                            SimulationReport.PATHS,
                                            "Each run's state at each output time.",
                                            notes,
                                            REPLICATE,
                                            TIME)
                                    .offByDefault())
                    .details(context.modelOutputs().table(notes, REPLICATE));
        }

        @Override
        public List<String> check(Scenario scenario, Point point) {
            return checkRun(scenario.whole(), true);
        }

        @Override
        public void solve(Scenario scenario, Point point, Results results) {
            Simulation.Plan plan = plan(scenario, point);
            OptionalDouble outputStep = optional(point, Simulation.OUTPUT_STEP);
            SimulationReport report = new SimulationReport(context, summaries, plan, outputStep, results);
            Simulation.run(
                    Start.inPhase(scenario, point),
                    plan,
                    report::add,
                    outputStep,
                    report.wantsPaths() ? report::addToPath : null,
                    report.bands());
            report.finish();
            Start.report(scenario, plan.startTime(), results);
        }

        private Simulation.Plan plan(Scenario scenario, Point point) {
            Simulation.Plan plan = new Simulation.Plan(
                    Method.labelled(point.text(METHOD)),
                    point.count(Simulation.REPLICATES),
                    startTime(scenario, point),
                    point.number(Simulation.END_TIME),
                    optional(point, Simulation.TIME_STEP),
                    point.number(Simulation.OUTBREAK_THRESHOLD),
                    point.seed());
            Simulation.check(plan);
            return plan;
        }

        @Override
        public double startTime(Scenario scenario, Point point) {
            return optional(point, start).orElseGet(scenario::start);
        }

        @Override
        public Optional<String> conflictWithData(Point point) {
            return point.number(Simulation.OUTBREAK_THRESHOLD) < Double.POSITIVE_INFINITY
                    ? Optional.of("outbreak_threshold cannot be used with data,"
                            + " because it would stop particles before the last observation; remove it")
                    : Optional.empty();
        }

        @Override
        public Particles particles(
                Scenario scenario, Point point, double[][] schedules, int numbersOfCaller, Results results) {
            conflictWithData(point).ifPresent(problem -> {
                throw new InvalidPointException(problem);
            });
            Simulation.Plan plan = plan(scenario, point);
            SimulationReport report =
                    new SimulationReport(context, summaries, plan, optional(point, Simulation.OUTPUT_STEP), results);
            Start.report(scenario, plan.startTime(), results);
            return new ModelParticles(
                    Simulation.boundFor(scenario, plan),
                    Simulation.runPlan(plan),
                    Start.of(Start.inPhase(scenario, point), plan.startTime()).cells(),
                    schedules,
                    numbersOfCaller,
                    report);
        }

        @Override
        public Optional<ModelReadouts.Run> runFor(String table, Location line) {
            return Optional.of(this);
        }
    }
}
