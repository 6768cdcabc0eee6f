package org.episweep.solvers.compartment;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.episweep.schemas.Column;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.compartment.Simulation.Band;
import org.episweep.solvers.compartment.Simulation.Method;
import org.episweep.solvers.compartment.Simulation.Replicate;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.OutputTimes;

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
                    Column.text("compartment", "The compartment's name."),
                    Column.number("mean", "people", "The mean."),
                    Column.number("q025", "people", "The 2.5% quantile."),
                    Column.number("q25", "people", "The lower quartile."),
                    Column.number("q50", "people", "The median."),
                    Column.number("q75", "people", "The upper quartile."),
                    Column.number("q975", "people", "The 97.5% quantile."))
            .offByDefault();
    private static final String PATHS = "paths";

    @Override
    SolverDescriptor.Builder describe(List<String> compartments, List<String> infected) {
        return SolverDescriptor.builder("simulate", "Stochastic runs of a compartment model.")
                .stochastic()
                .parameters(
                        METHOD,
                        Simulation.REPLICATES,
                        Simulation.START_TIME,
                        Simulation.END_TIME,
                        Simulation.TIME_STEP,
                        Simulation.OUTPUT_STEP,
                        Simulation.OUTBREAK_THRESHOLD)
                .outputs(MEAN, SD, EXTINCT, OUTBREAK)
                .details(
                        REPLICATES,
                        BANDS,
                        byCompartment(PATHS, "Each run's state at each output time.", compartments, REPLICATE, TIME)
                                .offByDefault())
                .example("""
                        model: sir
                        parameters:
                          transmission_rate: [0.75, 1, 1.5]
                          replicates: 1000
                          end_time: 100
                        """);
    }

    @Override
    boolean needsPeriod() {
        return false;
    }

    @Override
    void check(BoundModel bound) {
        bound.initial(0);
    }

    @Override
    void solve(CompartmentModel model, Point point, Results results) {
        Simulation.Plan plan = new Simulation.Plan(
                Method.valueOf(point.text(METHOD).toUpperCase(Locale.ROOT).replace('-', '_')),
                point.count(Simulation.REPLICATES),
                point.number(Simulation.START_TIME),
                point.number(Simulation.END_TIME),
                optional(point, Simulation.TIME_STEP),
                point.number(Simulation.OUTBREAK_THRESHOLD),
                point.seed());
        OptionalDouble outputStep = optional(point, Simulation.OUTPUT_STEP);
        Optional<DetailRows> replicates = results.details(REPLICATES.name());
        Optional<DetailRows> bands = results.details(BANDS.name());
        Optional<DetailRows> paths = results.details(PATHS);
        replicates.ifPresent(rows -> rows.expect((double) plan.replicates()));
        if (bands.isPresent() || paths.isPresent()) {
            double times = OutputTimes.count(plan.startTime(), plan.endTime(), Simulation.outputStep(outputStep));
            bands.ifPresent(rows -> rows.expect(times * model.compartments().size()));
            paths.ifPresent(rows -> rows.expect(times * (double) plan.replicates()));
        }
        Simulation.Summary summary = Simulation.run(
                model.at(point),
                plan,
                new Simulation.Observers(
                        replicates.map(SimulateSolver::replicateWriter).orElse(null),
                        outputStep,
                        paths.map(SimulateSolver::pathWriter).orElse(null),
                        bands.map(SimulateSolver::bandWriter).orElse(null)));
        results.set(MEAN, summary.meanInfections());
        results.set(SD, summary.sdInfections());
        results.set(EXTINCT, summary.extinctFraction());
        results.set(OUTBREAK, summary.outbreakFraction());
    }

    private static OptionalDouble optional(Point point, Parameter parameter) {
        return point.has(parameter) ? OptionalDouble.of(point.number(parameter)) : OptionalDouble.empty();
    }

    private static Consumer<Replicate> replicateWriter(DetailRows rows) {
        return run -> rows.add((double) run.number())
                .add(run.infections())
                .add(run.peakInfected())
                .add(run.stopTime())
                .add(run.outcome().name().toLowerCase(Locale.ROOT));
    }

    private static Simulation.PathObserver pathWriter(DetailRows rows) {
        return (replicate, time, counts) ->
                writing(rows.add((double) replicate)).accept(time, counts);
    }

    private static Consumer<Band> bandWriter(DetailRows rows) {
        return band -> rows.add(band.time())
                .add(band.compartment())
                .add(band.mean())
                .add(band.q025())
                .add(band.q25())
                .add(band.q50())
                .add(band.q75())
                .add(band.q975());
    }
}
