package org.episweep.solvers.compartment.stochastic;

import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.function.Consumer;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.Watched;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.random.RandomDraws;

/** The replicates of one point. Each depends only on the seed and its own number. */
public final class Ensemble {
    /** The most steps spent on finding a time step for the discrete chain, once the given one has failed. */
    private static final long SEARCH_BUDGET = 50_000_000;

    private final BoundModel bound;
    private final Model model;
    private final RunPlan plan;
    private final RunStepper stepper;
    private final Watched watched;

    /** Looks at one replicate at each output time. */
    @FunctionalInterface
    public interface Watcher {
        /** The state is the run's own. Once it has reached the outbreak threshold, it stays as it was then. */
        void at(long replicate, int timeIndex, double[] state, boolean stopped);
    }

    /** How a run ended, and its outputs with NaN for null. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Ending(
            long number,
            double infections,
            double peak,
            double stopTime,
            boolean outbreak,
            boolean extinct,
            double[] outputs) {}

    public Ensemble(BoundModel bound, RunPlan plan) {
        this.bound = bound;
        this.plan = plan;
        model = bound.model();
        watched = model.derived().outputPrograms();
        stepper = new RunStepper(bound, plan);
    }

    public void run(double[] times, Watcher watcher, Consumer<Ending> each) {
        for (long number = 0; number < plan.replicates(); number++) {
            Ending ending = replicate(stepper, number, times, watcher);
            if (stepper.method() instanceof DiscreteChain discrete && discrete.overflowed()) {
                throw stepTooLong(discrete);
            }
            each.accept(ending);
        }
    }

    /** Makes one replicate, in as many passes as its outputs need. Only the first pass is shown to the observer. */
    private Ending replicate(RunStepper by, long number, double[] times, Watcher watcher) {
        Cancellation.check();
        RandomDraws random = new RandomDraws(plan.seed(), number);
        RunState run = by.start(random);
        Ending ending = runToEnd(by, run, random, number, times, watcher);
        for (int pass = 1; pass < watched.passes() && !ending.outbreak(); pass++) {
            random = new RandomDraws(plan.seed(), number);
            run = by.startNextPass(run, random);
            runToEnd(by, run, random, number, new double[0], watcher);
        }
        double[] outputs = ending.outputs();
        Arrays.fill(outputs, Double.NaN);
        if (!ending.outbreak() && outputs.length > 0) {
            System.arraycopy(watched.outputs(bound, run.counts), 0, outputs, 0, outputs.length);
        }
        return ending;
    }

    /**
     * Makes one pass over a replicate, and returns how it ended, with the outputs not yet filled in. After extinction the
     * run continues only as far as the rows and the outputs need.
     */
    private Ending runToEnd(
            RunStepper by, RunState run, RandomDraws random, long number, double[] times, Watcher watcher) {
        int index = 0;
        for (; index < times.length; index++) {
            by.advance(run, times[index], random);
            if (run.isStopped()) {
                break;
            }
            int row = index;
            by.readRow(run, times[row], state -> watcher.at(number, row, state, false));
        }
        by.advance(run, plan.endTime(), random);
        boolean outbreak = run.infected >= run.ceiling;
        double stopTime = run.isStopped() ? Math.min(run.stopTime(), plan.endTime()) : plan.endTime();
        // The noise of the diffusion can take a run that ends at once to just below no infections.
        Ending ending = new Ending(
                number,
                Math.max(0, run.infections),
                run.peak,
                stopTime,
                outbreak,
                run.infected == 0,
                new double[model.declared().observed().outputs().size()]);
        run.continueAfterExtinction();
        for (; index < times.length; index++) {
            int row = index;
            by.advance(run, times[row], random);
            by.readRow(run, times[row], state -> watcher.at(number, row, state, outbreak && times[row] > stopTime));
        }
        if (ending.outputs().length > 0 && !outbreak) {
            by.advance(run, plan.endTime(), random);
            by.finish(run);
        }
        return ending;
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
            RunStepper trialStepper = new RunStepper(stepper, trial);
            for (long number = 0; number < plan.replicates() && spent + trial.evaluations() < SEARCH_BUDGET; number++) {
                replicate(trialStepper, number, new double[0], (replicate, index, counts, stopped) -> {});
            }
        }
        double given = plan.timeStep();
        return new SolveFailedException("time_step is too long: the probabilities of one step add up to "
                + Words.number(failed.highestRate() * given, 4) + " at time " + Words.number(failed.highestAt(), 6)
                + "; the longest step that would do is " + Words.number(step));
    }
}
