package org.episweep.solvers.compartment;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.OutputTimes;
import org.episweep.solvers.compartment.stochastic.Bands;
import org.episweep.solvers.compartment.stochastic.Chain;
import org.episweep.solvers.compartment.stochastic.Ensemble;
import org.episweep.solvers.compartment.stochastic.RunPlan;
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
        SDE;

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
        /** Takes the counts, in the order of {@link CompartmentModel#compartments}. The array is the observer's. */
        void accept(long replicate, double time, double[] counts);
    }

    /** Who is shown the runs. Paths and bands need the time between outputs. */
    public record Observers(
            @Nullable Consumer<Replicate> replicates,
            OptionalDouble outputStep,
            @Nullable PathObserver paths,
            @Nullable Consumer<Band> bands) {}

    /**
     * The runs together.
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
        check(plan);
        double[] times = observers.paths() == null && observers.bands() == null
                ? new double[0]
                : OutputTimes.of(plan.startTime(), plan.endTime(), outputStep(observers.outputStep()));
        return scenario.solve(bound -> run(bound, plan, observers, times));
    }

    static double outputStep(OptionalDouble step) {
        double value = step.orElseThrow(() -> new InvalidPointException("bands and paths need an output_step"));
        InvalidPointException.check(OUTPUT_STEP, value);
        return value;
    }

    private static Summary run(BoundModel bound, Plan plan, Observers observers, double[] times) {
        Ensemble ensemble = new Ensemble(
                bound,
                new RunPlan(
                        RunPlan.Stepping.valueOf(plan.method().name()),
                        plan.replicates(),
                        plan.startTime(),
                        plan.endTime(),
                        plan.timeStep().orElse(Double.NaN),
                        plan.outbreakThreshold(),
                        plan.seed()));
        PathObserver paths = observers.paths();
        Consumer<Band> bandsOut = observers.bands();
        Consumer<Replicate> each = observers.replicates();
        Bands bands = bandsOut == null ? null : new Bands(bound.model(), times, plan.replicates());
        Ensemble.Watcher watcher = (replicate, index, counts, stopped) -> {
            if (paths != null && !stopped) {
                paths.accept(replicate, times[index], counts.clone());
            }
            if (bands != null) {
                bands.at(replicate, index, counts, stopped);
            }
        };
        Moments infections = new Moments();
        Moments extinct = new Moments();
        Moments outbreaks = new Moments();
        ensemble.run(times, watcher, run -> {
            infections.add(run.infections());
            extinct.add(run.extinct() ? 1 : 0);
            outbreaks.add(run.outbreak() ? 1 : 0);
            if (each != null) {
                each.accept(new Replicate(
                        run.number(),
                        run.infections(),
                        run.peak(),
                        run.stopTime(),
                        run.outbreak() ? Outcome.OUTBREAK : run.extinct() ? Outcome.EXTINCT : Outcome.ONGOING));
            }
        });
        while (bands != null && bandsOut != null && bands.finishPass(reader(bound.model(), bandsOut))) {
            ensemble.run(times, bands, run -> {});
        }
        double count = infections.count();
        return new Summary(
                infections.total() / count,
                count > 1 ? OptionalDouble.of(Math.sqrt(infections.variance())) : OptionalDouble.empty(),
                extinct.total() / count,
                outbreaks.total() / count);
    }

    private static Bands.Reader reader(Model model, Consumer<Band> out) {
        return (time, compartment, mean, at) -> out.accept(new Band(
                time,
                model.compartments().get(compartment),
                mean,
                at.applyAsDouble(0.025),
                at.applyAsDouble(0.25),
                at.applyAsDouble(0.5),
                at.applyAsDouble(0.75),
                at.applyAsDouble(0.975)));
    }

    private static void check(Plan plan) {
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
            if ((plan.endTime() - plan.startTime()) / step > Chain.MAX_WORK) {
                throw new InvalidPointException("time_step is " + Words.number(step)
                        + ", which gives more than the limit of " + Words.count(Chain.MAX_WORK) + " steps");
            }
        }
    }
}
