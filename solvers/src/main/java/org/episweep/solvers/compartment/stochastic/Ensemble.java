package org.episweep.solvers.compartment.stochastic;

import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.function.Consumer;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.OutputPrograms;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.random.RandomDraws;

/** Runs the replicates of one point, one after another. Each depends only on the seed and its own number. */
public final class Ensemble {
    /** The most steps spent on finding a time step for the discrete chain, once the given one has failed. */
    private static final long SEARCH_BUDGET = 50_000_000;

    /** Each trial of a shorter step is charged at least one in so many parts of the budget. */
    private static final int MAX_TRIALS = 20;

    private final BoundModel bound;
    private final Model model;
    private final RunPlan plan;
    private final RunStepper stepper;
    private final OutputPrograms programs;

    /** Receives the state of each replicate at each output time. */
    @FunctionalInterface
    public interface RowObserver {
        /**
         * Takes a replicate's state vector, which the observer must not change or keep.
         *
         * @param stopped whether the run reached the outbreak threshold before this time, and so still has its state of
         *     then
         */
        void at(long replicate, int timeIndex, double[] state, boolean stopped);
    }

    /**
     * How a replicate ended.
     *
     * @param peak the most infected at one time
     * @param outbreak whether it reached the outbreak threshold
     * @param outputs the model's own outputs, cell by cell, with NaN for null
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Ending(
            long number,
            double infections,
            double peak,
            double stopTime,
            boolean outbreak,
            boolean extinct,
            double[] outputs) {}

    /** Prepares runs that start from these cells. */
    public Ensemble(BoundModel bound, RunPlan plan, double[] start) {
        this.bound = bound;
        this.plan = plan;
        model = bound.model();
        programs = model.derived().outputPrograms();
        stepper = new RunStepper(bound, plan, start);
    }

    /** Runs every replicate, showing its state at these times to the observer and then its ending to {@code each}. */
    public void run(double[] times, RowObserver observer, Consumer<Ending> each) {
        for (long number = 0; number < plan.replicates(); number++) {
            Ending ending = replicate(stepper, number, times, observer);
            if (stepper.method() instanceof DiscreteChain discrete && discrete.overflowed()) {
                throw stepTooLong(discrete);
            }
            each.accept(ending);
        }
    }

    /** Makes one replicate, in as many passes as its outputs need. Only the first pass is shown to the observer. */
    private Ending replicate(RunStepper runStepper, long number, double[] times, RowObserver observer) {
        Cancellation.check();
        RandomDraws random = new RandomDraws(plan.seed(), number);
        RunState run = runStepper.start(random);
        Ending ending = runToEnd(runStepper, run, random, number, times, observer);
        for (int pass = 1; pass < programs.passes() && !ending.outbreak(); pass++) {
            random = new RandomDraws(plan.seed(), number);
            run = runStepper.startNextPass(run, random);
            runToEnd(runStepper, run, random, number, new double[0], observer);
        }
        double[] outputs = ending.outputs();
        Arrays.fill(outputs, Double.NaN);
        if (!ending.outbreak() && outputs.length > 0) {
            System.arraycopy(programs.outputs(bound, run.counts), 0, outputs, 0, outputs.length);
        }
        return ending;
    }

    /**
     * Makes one pass over a replicate, and returns how it ended, with the outputs not yet filled in. After extinction the
     * run continues only as far as the rows and the outputs need.
     */
    private Ending runToEnd(
            RunStepper runStepper,
            RunState run,
            RandomDraws random,
            long number,
            double[] times,
            RowObserver observer) {
        int index = 0;
        for (; index < times.length; index++) {
            runStepper.advance(run, times[index], random);
            if (run.isStopped()) {
                break;
            }
            int row = index;
            runStepper.readRow(run, times[row], state -> observer.at(number, row, state, false));
        }
        runStepper.advance(run, plan.endTime(), random);
        boolean outbreak = run.infected >= run.outbreakThreshold;
        double stopTime = run.isStopped() ? Math.min(run.stopTime(), plan.endTime()) : plan.endTime();
        // The noise of the diffusion can take a run that ends at once to just below no infections.
        Ending ending = new Ending(
                number,
                Math.max(0, run.infections),
                run.peak,
                stopTime,
                outbreak,
                run.infected == 0,
                new double[model.declared().reporting().outputCells()]);
        run.continueAfterExtinction();
        for (; index < times.length; index++) {
            int row = index;
            runStepper.advance(run, times[row], random);
            runStepper.readRow(
                    run, times[row], state -> observer.at(number, row, state, outbreak && times[row] > stopTime));
        }
        if (ending.outputs().length > 0 && !outbreak) {
            runStepper.advance(run, plan.endTime(), random);
            runStepper.finish(run);
        }
        return ending;
    }

    /**
     * Builds the failure for a discrete chain whose step was too long, with a step that would do. It runs the
     * replicates again with shorter steps, since a still higher rate may come later than the one that failed.
     */
    private SolveFailedException stepTooLong(DiscreteChain failed) {
        DiscreteChain trial = failed;
        double step = 0;
        for (long spent = 0; trial.overflowed(); spent += trial.evaluations() + SEARCH_BUDGET / MAX_TRIALS) {
            step = Words.decimal(1 / trial.highestRate())
                    .round(new MathContext(3, RoundingMode.DOWN))
                    .doubleValue();
            if (spent >= SEARCH_BUDGET || (plan.endTime() - plan.startTime()) / step > SteppingMethod.MAX_WORK) {
                break;
            }
            trial = new DiscreteChain(bound, plan.startTime(), step);
            RunStepper trialStepper = new RunStepper(stepper, trial);
            for (long number = 0; number < plan.replicates() && spent + trial.evaluations() < SEARCH_BUDGET; number++) {
                replicate(trialStepper, number, new double[0], (replicate, index, counts, stopped) -> {});
            }
        }
        return failed.stepTooLong("the longest step that would do is " + Words.number(step));
    }
}
