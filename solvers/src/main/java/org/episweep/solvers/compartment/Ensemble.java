package org.episweep.solvers.compartment;

import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.Simulation.Method;
import org.episweep.solvers.compartment.Simulation.Outcome;
import org.episweep.solvers.compartment.Simulation.Plan;
import org.episweep.solvers.compartment.Simulation.Replicate;
import org.episweep.solvers.compartment.Simulation.Summary;
import org.episweep.solvers.compartment.model.Dice;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.Run;
import org.episweep.solvers.compartment.model.Setting;
import org.episweep.solvers.formula.Enclosure;
import org.episweep.solvers.formula.Interval;
import org.episweep.solvers.numerics.Cancellation;

/** The replicates of one point. Each depends only on the seed and its own number. */
final class Ensemble {
    /** The most steps spent on finding a time step for the discrete chain, once the given one has failed. */
    private static final long SEARCH_BUDGET = 50_000_000;

    private final Setting setting;
    private final Model model;
    private final Plan plan;
    private final double[] initial;
    private final boolean reintroduces;
    private final Chain chain;

    /** Looks at one replicate at each output time. */
    @FunctionalInterface
    interface Watcher {
        /** The counts are the run's own. Once it has reached the outbreak threshold, they stay as they were then. */
        void at(long replicate, int timeIndex, double[] counts, boolean stopped);
    }

    Ensemble(Setting setting, Plan plan) {
        this.setting = setting;
        this.plan = plan;
        model = setting.model();
        initial = setting.initial(plan.startTime());
        if (plan.method() != Method.SDE) {
            double infected = model.infectedIn(initial);
            boolean shares = Arrays.stream(initial).sum() < 1.5;
            Arrays.setAll(initial, i -> Math.rint(initial[i]));
            if (shares && infected > 0 && model.infectedIn(initial) == 0) {
                throw new InvalidPointException("initial has " + Words.number(infected, 6)
                        + " infected, which rounds to nobody; this method needs counts of people, not shares");
            }
        }
        if (Arrays.stream(initial).anyMatch(count -> count > 1e15)) {
            throw new InvalidPointException("an initial count is past the limit of 1e15");
        }
        reintroduces = reintroduces();
        chain = switch (plan.method()) {
            case GILLESPIE ->
                model.forcing().isAbsent()
                        ? new DirectMethod(setting)
                        : new Thinning(setting, plan.startTime(), plan.endTime());
            case DTMC ->
                new DiscreteChain(setting, plan.startTime(), plan.timeStep().orElseThrow());
            case TAU_LEAP, SDE -> new Leaps(setting, plan, plan.timeStep().orElseThrow());
        };
        if (chain instanceof DiscreteChain discrete) {
            discrete.requireResolved(setting, initial, plan.endTime());
        }
    }

    Summary run(double[] times, Watcher watcher, Consumer<Replicate> each) {
        double total = 0;
        double mean = 0;
        double squares = 0;
        double extinct = 0;
        double outbreaks = 0;
        for (long number = 0; number < plan.replicates(); number++) {
            Replicate replicate = replicate(chain, number, times, watcher);
            if (chain instanceof DiscreteChain discrete && discrete.overflowed()) {
                throw stepTooLong(discrete);
            }
            each.accept(replicate);
            // Welford's update for the spread. The mean that is reported is the plain one, exact for whole numbers.
            double excess = replicate.infections() - mean;
            mean += excess / (number + 1.0);
            squares += excess * (replicate.infections() - mean);
            total += replicate.infections();
            extinct += replicate.outcome() == Outcome.EXTINCT ? 1 : 0;
            outbreaks += replicate.outcome() == Outcome.OUTBREAK ? 1 : 0;
        }
        double count = (double) plan.replicates();
        return new Summary(
                total / count,
                count > 1 ? OptionalDouble.of(Math.sqrt(squares / (count - 1))) : OptionalDouble.empty(),
                extinct / count,
                outbreaks / count);
    }

    private Replicate replicate(Chain by, long number, double[] times, Watcher watcher) {
        Cancellation.check();
        Dice dice = new Dice(plan.seed(), number);
        Run run = new Run(model, initial, plan.startTime(), dice, reintroduces ? -1 : 0, plan.outbreakThreshold());
        by.begin(run);
        int index = 0;
        for (; index < times.length; index++) {
            by.advance(run, times[index]);
            if (run.isStopped()) {
                break;
            }
            watcher.at(number, index, run.counts, false);
        }
        by.advance(run, plan.endTime());
        Outcome outcome =
                run.infected >= run.ceiling ? Outcome.OUTBREAK : run.infected == 0 ? Outcome.EXTINCT : Outcome.ONGOING;
        double stopTime = run.isStopped() ? Math.min(run.time, plan.endTime()) : plan.endTime();
        // Births and deaths go on after infection has died out, and the paths show them.
        run.floor = -1;
        for (; index < times.length; index++) {
            by.advance(run, times[index]);
            watcher.at(number, index, run.counts, outcome == Outcome.OUTBREAK && times[index] > stopTime);
        }
        // The noise of the diffusion can take a run that ends at once to just below no infections.
        return new Replicate(number, Math.max(0, run.infections), run.peak, stopTime, outcome);
    }

    /** Whether infection can come back once nobody is infected, as through imported cases. */
    private boolean reintroduces() {
        Interval[] anyHealthy = new Interval[model.size()];
        Arrays.setAll(anyHealthy, i -> new Interval(0, model.type(i) >= 0 ? 0 : 1e18));
        Enclosure bounds = setting.rateBounds();
        bounds.over(new Interval(plan.startTime(), plan.endTime()), anyHealthy);
        return IntStream.range(0, model.flows().size())
                .filter(i -> model.type(model.flows().get(i).to()) >= 0)
                .filter(i -> model.type(model.flows().get(i).from()) < 0)
                .anyMatch(i -> bounds.output(i).high() > 0);
    }

    /** Runs the replicates again with shorter steps, as the highest rate may lie beyond the one that failed. */
    private SolveFailedException stepTooLong(DiscreteChain failed) {
        DiscreteChain trial = failed;
        double step = 0;
        for (long spent = 0; trial.overflowed(); spent += trial.evaluations() + SEARCH_BUDGET / 20) {
            step = Words.decimal(1 / trial.highestRate())
                    .round(new MathContext(3, RoundingMode.DOWN))
                    .doubleValue();
            if (spent >= SEARCH_BUDGET || (plan.endTime() - plan.startTime()) / step > Chain.MOST_WORK) {
                break;
            }
            trial = new DiscreteChain(setting, plan.startTime(), step);
            for (long number = 0; number < plan.replicates() && spent + trial.evaluations() < SEARCH_BUDGET; number++) {
                replicate(trial, number, new double[0], (replicate, index, counts, stopped) -> {});
            }
        }
        double given = plan.timeStep().orElseThrow();
        return new SolveFailedException("time_step is too long: the probabilities of one step add up to "
                + Words.number(failed.highestRate() * given, 4) + " at time " + Words.number(failed.highestAt(), 6)
                + "; the longest step that would do is " + Words.number(step));
    }
}
