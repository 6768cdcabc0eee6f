package org.episweep.solvers.compartment.stochastic.steps;

import org.episweep.solvers.compartment.model.TimeTolerance;

/** Decides where steps end: at whole multiples of the step after the start, where the rates jump, and at the caller's barriers. */
public final class StepClock {
    /** A step shorter than this share of a regular one is only rounding, and moves nobody. */
    private static final double NEGLIGIBLE_STEP = 1e-12;

    /** How far a clock has come. */
    public record Position(double stepsDone, int cutsDone) {}

    private final double start;
    private final double step;
    private final double[] cuts;
    private double stepsDone;
    private int cutsDone;

    /**
     * Makes a clock at its start.
     *
     * @param cuts the times at which the rates jump or change sharply, ending with the end of the run
     */
    public StepClock(double start, double step, double[] cuts) {
        this.start = start;
        this.step = step;
        this.cuts = cuts;
    }

    /** How much later than a time a step may end and still count as ending at it. */
    public double tolerance() {
        return TimeTolerance.ofStep(step);
    }

    public boolean isNegligible(double width) {
        return width <= NEGLIGIBLE_STEP * step;
    }

    /** The end of the step that begins at a time, or infinity if that time is already the barrier or the end of the run. */
    public double nextEnd(double time, double barrier) {
        if (cutsDone == cuts.length || time >= barrier - tolerance()) {
            return Double.POSITIVE_INFINITY;
        }
        double regular = start + (stepsDone + 1) * step;
        double cut = cuts[cutsDone] < barrier ? cuts[cutsDone] : barrier;
        return cut <= regular + tolerance() ? cut : regular;
    }

    /** Notes that a step has ended at this time. */
    public void pass(double time) {
        stepsDone += start + (stepsDone + 1) * step <= time + tolerance() ? 1 : 0;
        while (cutsDone < cuts.length && cuts[cutsDone] <= time) {
            cutsDone++;
        }
    }

    public Position position() {
        return new Position(stepsDone, cutsDone);
    }

    public void moveTo(Position position) {
        stepsDone = position.stepsDone();
        cutsDone = position.cutsDone();
    }
}
