package org.episweep.solvers.compartment;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.ModelMistake;
import org.episweep.solvers.compartment.model.OutputTimes;
import org.episweep.solvers.compartment.stochastic.Bands;
import org.episweep.solvers.compartment.stochastic.Ensemble;
import org.episweep.solvers.compartment.stochastic.RunPlan;
import org.episweep.solvers.compartment.stochastic.SteppingMethod;
import org.episweep.solvers.numerics.random.Moments;
import org.jspecify.annotations.Nullable;

/**
 * Stochastic runs of a model, in which each flow is a stream of events at its rate.
 *
 * <p>Counts never go negative: nothing happens to an empty compartment. A replicate depends only on the scenario, the
 * plan and its own number, and not on how many replicates there are or on what is observed.
 */
public final class Simulation {
    private static final Domain TIMES = Domain.between(-1e15, 1e15);

    static final Parameter REPLICATES =
            Parameter.count("replicates", Domain.between(1, 1e9), "", "How many runs to make.");
    static final Parameter START_TIME = Parameter.number(
                    "start_time", TIMES, "time", "When the initial state holds, on the model's clock.")
            .withDefault("0");
    static final Parameter END_TIME =
            Parameter.number("end_time", TIMES, "time", "When a run ends, on the same clock.");
    static final Parameter TIME_STEP = Parameter.number(
                    "time_step", Domain.POSITIVE, "time", "The length of a step, for every method but gillespie.")
            .asOptional();
    static final Parameter OUTPUT_STEP = Parameter.number(
                    "output_step", Domain.POSITIVE, "time", "The time between rows of bands and paths.")
            .asOptional();
    static final Parameter OUTBREAK_THRESHOLD = Parameter.number(
                    "outbreak_threshold",
                    Domain.POSITIVE.orInfinite(),
                    "people",
                    "A run stops once this many are infected at one time.")
            .withDefault("inf");

    /** How events are drawn. All but {@code SDE} round the initial counts, and all but the first need a time step. */
    public enum Method {
        /** One event after another, exactly, whether or not the rates vary with time. */
        GILLESPIE,
        /** A Poisson number of each event in each step. The bias is proportional to the step. */
        TAU_LEAP,
        /** The discrete-time Markov chain, with one event in a step at most. */
        DTMC,
        /** The diffusion approximation, by the Euler-Maruyama method. */
        SDE,
        /** The Euler-multinomial scheme, in which a binomial number leaves each cell in each step. */
        BINOMIAL;

        /** The method that a sweep file calls by this name, such as {@code tau-leap}. */
        static Method labelled(String label) {
            return Arrays.stream(values())
                    .filter(method -> method.label().equals(label))
                    .findFirst()
                    .orElseThrow();
        }

        private RunPlan.Stepping stepping() {
            return switch (this) {
                case GILLESPIE -> RunPlan.Stepping.GILLESPIE;
                case TAU_LEAP -> RunPlan.Stepping.TAU_LEAP;
                case DTMC -> RunPlan.Stepping.DTMC;
                case SDE -> RunPlan.Stepping.SDE;
                case BINOMIAL -> RunPlan.Stepping.BINOMIAL;
            };
        }

        String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** How a run ended. */
    public enum Outcome {
        /** Nobody is infected. */
        EXTINCT,
        /** The outbreak threshold was reached. */
        OUTBREAK,
        /** Neither, at the end time. */
        ONGOING
    }

    /** What to simulate. The fields mean what the parameters of {@code simulate} do. */
    public record Plan(
            Method method,
            long replicates,
            double startTime,
            double endTime,
            OptionalDouble timeStep,
            double outbreakThreshold,
            long seed) {

        /** Exact runs from time 0, with no threshold and the seed 0. */
        public static Plan of(long replicates, double endTime) {
            return new Plan(
                    Method.GILLESPIE, replicates, 0, endTime, OptionalDouble.empty(), Double.POSITIVE_INFINITY, 0);
        }

        /** This plan with a method that takes steps of this length. */
        public Plan by(Method other, double step) {
            return new Plan(other, replicates, startTime, endTime, OptionalDouble.of(step), outbreakThreshold, seed);
        }

        /** This plan with another start, on the same clock as its end. */
        public Plan startingAt(double time) {
            return new Plan(method, replicates, time, endTime, timeStep, outbreakThreshold, seed);
        }

        /** This plan, stopping each run once so many are infected. */
        public Plan stoppingAt(double infected) {
            return new Plan(method, replicates, startTime, endTime, timeStep, infected, seed);
        }

        /** This plan with other random numbers. */
        public Plan withSeed(long value) {
            return new Plan(method, replicates, startTime, endTime, timeStep, outbreakThreshold, value);
        }
    }

    /**
     * One run.
     *
     * @param number from 0
     * @param infections new ones only
     * @param stopTime when infection died out for good or reached the threshold, and otherwise the end time
     */
    public record Replicate(long number, double infections, double peakInfected, double stopTime, Outcome outcome) {}

    /** The spread of one compartment at one time. A run that has reached the threshold counts as it was then. */
    public record Band(
            double time,
            String compartment,
            double mean,
            double q025,
            double q25,
            double q50,
            double q75,
            double q975) {}

    /** Receives the runs' states. A path ends where its run reaches the threshold. */
    @FunctionalInterface
    public interface PathObserver {
        /** Takes the counts, in the order of {@link CompartmentModel#columns}. The array is the observer's. */
        void accept(long replicate, double time, double[] counts);
    }

    /** The observers of the runs, any of which may be null. Paths and bands need the time between outputs. */
    public record Observers(
            @Nullable Consumer<Replicate> replicates,
            OptionalDouble outputStep,
            @Nullable PathObserver paths,
            @Nullable Consumer<Band> bands) {}

    /**
     * The summary of all the runs.
     *
     * @param sdInfections the sample standard deviation; empty for a single run
     */
    public record Summary(
            double meanInfections, OptionalDouble sdInfections, double extinctFraction, double outbreakFraction) {}

    private Simulation() {}

    /** Makes the runs. */
    public static Summary run(Scenario scenario, Plan plan) {
        return run(scenario, plan, new Observers(null, OptionalDouble.empty(), null, null));
    }

    /** Makes the runs, and shows them to the observers. */
    public static Summary run(Scenario scenario, Plan plan, Observers observers) {
        Consumer<Replicate> each = observers.replicates();
        Consumer<Band> bands = observers.bands();
        List<String> cells = bands == null ? List.of() : scenario.solve(bound -> Tidy.cells(bound.model()));
        return run(
                scenario,
                plan,
                ending -> {
                    if (each != null) {
                        each.accept(replicate(ending));
                    }
                },
                observers.outputStep(),
                observers.paths(),
                bands == null
                        ? null
                        : (time, cell, mean, at) -> bands.accept(new Band(
                                time,
                                cells.get(cell),
                                mean,
                                at.applyAsDouble(0.025),
                                at.applyAsDouble(0.25),
                                at.applyAsDouble(0.5),
                                at.applyAsDouble(0.75),
                                at.applyAsDouble(0.975))));
    }

    /** Makes the runs, and shows the observer each with the model's own outputs by name. Those that are null are empty. */
    public static Summary outputs(
            Scenario scenario, Plan plan, BiConsumer<Replicate, Map<String, OptionalDouble>> observer) {
        return run(
                scenario,
                plan,
                ending -> observer.accept(replicate(ending), scenario.named(ending.outputs())),
                OptionalDouble.empty(),
                null,
                null);
    }

    /**
     * Checks the plan and makes the runs. Bands may need the same runs again, which only they are then shown.
     *
     * @param step the time between rows, which is needed if {@code paths} or {@code spread} is given
     */
    static Summary run(
            Scenario scenario,
            Plan plan,
            Consumer<Ensemble.Ending> each,
            OptionalDouble step,
            @Nullable PathObserver paths,
            Bands.@Nullable Reader spread) {
        check(plan);
        double[] times = paths == null && spread == null
                ? new double[0]
                : OutputTimes.of(plan.startTime(), plan.endTime(), outputStep(step));
        return ModelMistake.asInvalidPoint(() -> {
            BoundModel bound = boundFor(scenario, plan);
            Ensemble ensemble = new Ensemble(
                    bound, runPlan(plan), Start.of(scenario, plan.startTime()).cells());
            BiFunction<Double, double[], double[]> rows =
                    bound.model().derived().outputPrograms().rows(bound);
            Bands bands = spread == null
                    ? null
                    : new Bands(bound.model().derived().outputPrograms().rowLength(), times, plan.replicates());
            Function<@Nullable PathObserver, Ensemble.RowObserver> watcher =
                    observer -> (replicate, index, state, stopped) -> {
                        double[] counts = rows.apply(times[index], state);
                        if (bands != null) {
                            bands.add(replicate, index, counts);
                        }
                        if (observer != null && !stopped) {
                            observer.accept(replicate, times[index], counts);
                        }
                    };
            Summary summary = summary(ensemble, times, watcher.apply(paths), each);
            while (bands != null && spread != null && bands.finishPass(spread)) {
                ensemble.run(times, watcher.apply(null), run -> {});
            }
            return summary;
        });
    }

    /** The model that a plan runs. Noise is refused under a method that has no steps to draw it for. */
    static BoundModel boundFor(Scenario scenario, Plan plan) {
        BoundModel bound = scenario.withNoise();
        if ((plan.method() == Method.GILLESPIE || plan.method() == Method.DTMC)
                && bound.model().declared().noise().stream()
                        .anyMatch(noise -> noise.state().isPresent())) {
            throw new InvalidPointException(plan.method().label()
                    + " cannot follow noise; use binomial, tau-leap or sde, or set the noise's size to 0");
        }
        return bound;
    }

    static RunPlan runPlan(Plan plan) {
        return new RunPlan(
                plan.method().stepping(),
                plan.replicates(),
                plan.startTime(),
                plan.endTime(),
                plan.timeStep().orElse(Double.NaN),
                plan.outbreakThreshold(),
                plan.seed());
    }

    /** Converts a run's ending to its public form. */
    static Replicate replicate(Ensemble.Ending run) {
        return new Replicate(
                run.number(),
                run.infections(),
                run.peak(),
                run.stopTime(),
                run.outbreak() ? Outcome.OUTBREAK : run.extinct() ? Outcome.EXTINCT : Outcome.ONGOING);
    }

    /** Makes the runs once, passing each ending on to {@code each}, and returns their summary. */
    private static Summary summary(
            Ensemble ensemble, double[] times, Ensemble.RowObserver watcher, Consumer<Ensemble.Ending> each) {
        Totals totals = new Totals();
        ensemble.run(times, watcher, each.andThen(totals::add));
        return totals.summary();
    }

    /** Gathers the {@link Summary} of some runs. */
    static final class Totals {
        private final Moments infections = new Moments();
        private double extinct;
        private double outbreaks;

        void add(Ensemble.Ending run) {
            infections.add(run.infections());
            extinct += run.extinct() ? 1 : 0;
            outbreaks += run.outbreak() ? 1 : 0;
        }

        Summary summary() {
            double count = infections.count();
            return new Summary(
                    infections.total() / count,
                    count > 1 ? OptionalDouble.of(Math.sqrt(infections.variance())) : OptionalDouble.empty(),
                    extinct / count,
                    outbreaks / count);
        }
    }

    /** Returns the time between rows. The point is invalid if that is missing or not positive. */
    static double outputStep(OptionalDouble step) {
        double value = step.orElseThrow(
                () -> new InvalidPointException("bands and paths need an output_step; set it under parameters,"
                        + " or leave those tables out of details"));
        InvalidPointException.check(OUTPUT_STEP, value);
        return value;
    }

    /** Refuses a plan whose values are out of range or do not fit together. */
    static void check(Plan plan) {
        InvalidPointException.check(REPLICATES, (double) plan.replicates());
        InvalidPointException.check(START_TIME, plan.startTime());
        InvalidPointException.check(END_TIME, plan.endTime());
        InvalidPointException.check(OUTBREAK_THRESHOLD, plan.outbreakThreshold());
        if (plan.endTime() < plan.startTime()) {
            throw new InvalidPointException("end_time is " + Words.number(plan.endTime())
                    + "; it must be at least start_time, which is " + Words.number(plan.startTime()));
        }
        if (plan.method() != Method.GILLESPIE) {
            double step = plan.timeStep()
                    .orElseThrow(() -> new InvalidPointException(plan.method().label() + " needs a time_step"));
            InvalidPointException.check(TIME_STEP, step);
            if ((plan.endTime() - plan.startTime()) / step > SteppingMethod.MAX_WORK) {
                throw new InvalidPointException("time_step is " + Words.number(step)
                        + ", which gives more than the limit of " + Words.count(SteppingMethod.MAX_WORK) + " steps");
            }
        }
    }
}
