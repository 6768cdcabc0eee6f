package org.episweep.solvers.compartment.stochastic;

import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.formula.bounds.Interval;
import org.episweep.solvers.formula.bounds.TermBounds;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.random.RandomDraws;

/** The replicates of one point. Each depends only on the seed and its own number. */
public final class Ensemble {
    /** The most steps spent on finding a time step for the discrete chain, once the given one has failed. */
    private static final long SEARCH_BUDGET = 50_000_000;

    private final BoundModel bound;
    private final Model model;
    private final RunPlan plan;
    private final double[] initial;
    private final boolean reintroduces;
    private final Chain chain;

    /** Looks at one replicate at each output time. */
    @FunctionalInterface
    public interface Watcher {
        /** The counts are the run's own. Once it has reached the outbreak threshold, they stay as they were then. */
        void at(long replicate, int timeIndex, double[] counts, boolean stopped);
    }

    public Ensemble(BoundModel bound, RunPlan plan) {
        this.bound = bound;
        this.plan = plan;
        model = bound.model();
        initial = bound.initial(plan.startTime());
        if (plan.stepping() != RunPlan.Stepping.SDE) {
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
        chain = switch (plan.stepping()) {
            case GILLESPIE ->
                model.forcing().isAbsent()
                        ? new DirectMethod(bound)
                        : new Thinning(bound, plan.startTime(), plan.endTime());
            case DTMC -> new DiscreteChain(bound, plan.startTime(), plan.timeStep());
            case TAU_LEAP, SDE -> new Leaps(bound, plan, plan.timeStep());
        };
        if (chain instanceof DiscreteChain discrete) {
            discrete.requireResolved(bound, initial, plan.endTime());
        }
    }

    /** How a run ended. */
    public record Ending(
            long number, double infections, double peak, double stopTime, boolean outbreak, boolean extinct) {}

    public void run(double[] times, Watcher watcher, Consumer<Ending> each) {
        for (long number = 0; number < plan.replicates(); number++) {
            Ending ending = replicate(chain, number, times, watcher);
            if (chain instanceof DiscreteChain discrete && discrete.overflowed()) {
                throw stepTooLong(discrete);
            }
            each.accept(ending);
        }
    }

    private Ending replicate(Chain by, long number, double[] times, Watcher watcher) {
        Cancellation.check();
        RandomDraws random = new RandomDraws(plan.seed(), number);
        RunState run =
                new RunState(model, initial, plan.startTime(), random, reintroduces ? -1 : 0, plan.outbreakThreshold());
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
        boolean outbreak = run.infected >= run.ceiling;
        boolean extinct = run.infected == 0;
        double stopTime = run.isStopped() ? Math.min(run.time, plan.endTime()) : plan.endTime();
        // Births and deaths go on after infection has died out, and the paths show them.
        run.floor = -1;
        for (; index < times.length; index++) {
            by.advance(run, times[index]);
            watcher.at(number, index, run.counts, outbreak && times[index] > stopTime);
        }
        // The noise of the diffusion can take a run that ends at once to just below no infections.
        return new Ending(number, Math.max(0, run.infections), run.peak, stopTime, outbreak, extinct);
    }

    /** Whether infection can come back once nobody is infected, as through imported cases. */
    private boolean reintroduces() {
        Interval[] anyHealthy = new Interval[model.size()];
        Arrays.setAll(anyHealthy, i -> new Interval(0, model.type(i) >= 0 ? 0 : 1e18));
        TermBounds bounds = bound.rateBounds();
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
            if (spent >= SEARCH_BUDGET || (plan.endTime() - plan.startTime()) / step > Chain.MAX_WORK) {
                break;
            }
            trial = new DiscreteChain(bound, plan.startTime(), step);
            for (long number = 0; number < plan.replicates() && spent + trial.evaluations() < SEARCH_BUDGET; number++) {
                replicate(trial, number, new double[0], (replicate, index, counts, stopped) -> {});
            }
        }
        double given = plan.timeStep();
        return new SolveFailedException("time_step is too long: the probabilities of one step add up to "
                + Words.number(failed.highestRate() * given, 4) + " at time " + Words.number(failed.highestAt(), 6)
                + "; the longest step that would do is " + Words.number(step));
    }
}
