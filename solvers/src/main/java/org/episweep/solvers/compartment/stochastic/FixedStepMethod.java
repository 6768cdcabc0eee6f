package org.episweep.solvers.compartment.stochastic;

import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.stochastic.steps.NoiseProcess;
import org.episweep.solvers.compartment.stochastic.steps.StepClock;

/**
 * A method that moves many people at once, in steps of fixed length. A step also ends at each event, and where the rates jump or change
 * sharply. Its rates are those for the counts at its start and the time at its middle.
 */
abstract class FixedStepMethod extends SteppingMethod {
    private final StepClock clock;
    private final NoiseProcess noise;

    /** The end of the next step, as {@link #nextChangeTime} last found it. */
    private double stepEnd;

    private record Saved(StepClock.Position position) implements Snapshot {}

    FixedStepMethod(BoundModel bound, RunPlan plan) {
        clock = plan.clock(bound);
        noise = new NoiseProcess(bound, 1);
    }

    /** Draws and moves the amounts for one step of this width from the run's time. */
    abstract void step(RunState run, double width);

    @Override
    final void begin(RunState run) {
        clock.moveTo(new StepClock.Position(0, 0));
        super.begin(run);
    }

    @Override
    final void restart(RunState run) {}

    @Override
    final double stepTolerance() {
        return clock.tolerance();
    }

    @Override
    final double nextChangeTime(RunState run, double barrier) {
        stepEnd = clock.nextEnd(run.time, barrier);
        return stepEnd;
    }

    @Override
    final void fire(RunState run) {
        advanceToInterruption(run, stepEnd);
    }

    /** Takes one step up to the time, which may be shorter than a regular one. */
    @Override
    final void advanceToInterruption(RunState run, double time) {
        addWork(1, run);
        double width = time - run.time;
        if (!clock.isNegligible(width)) {
            noise.beforeStep(run.counts, 1, width, run.random);
            step(run, width);
            noise.afterStep(run.counts, 1, width, run.random);
        }
        run.time = Math.max(run.time, time);
        clock.pass(time);
    }

    @Override
    final Snapshot snapshot() {
        return new Saved(clock.position());
    }

    @Override
    final void restore(Snapshot snapshot) {
        clock.moveTo(((Saved) snapshot).position());
    }
}
