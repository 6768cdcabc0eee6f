package org.episweep.solvers.compartment.course;

import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.episweep.solvers.numerics.ode.Step;

/**
 * The highest value of a curve so far, and the time at which it was first reached.
 *
 * <p>A curve that creeps up to a plateau goes on rising after doubles can no longer show the rise. Its peak is therefore
 * put where it leaves the plateau, or at the end of the run.
 */
public final class RunningPeak {
    /** A relative change below this may be the integrator's own error, so the curve counts as level. */
    private static final double LEVEL_TOLERANCE = 1e-9;

    /** A step that raises the peak by less than this share is slow, unless it is much shorter than the rise before. */
    private static final double SLOW_RISE = 1e-4;

    /** After this many slow steps in a row, the curve counts as creeping up to a plateau. */
    private static final int SLOW_STEPS_OF_PLATEAU = 2;

    private double value = Double.NaN;
    private double time = Double.NaN;
    private double lengthOfLastRise;
    private int slowSteps;
    private double lastHeight = Double.NaN;
    private double lastChange = Double.POSITIVE_INFINITY;

    /** Updates the peak over one step of an integrator, for the curve that is a signed sum of the state's amounts. */
    public void note(Step step, ToDoubleFunction<double[]> sum) {
        OptionalDouble crest = step.crest(sum, value);
        if (crest.isPresent()) {
            note(crest.getAsDouble(), sum.applyAsDouble(step.stateAt(crest.getAsDouble())));
        }
        noteEnd(step.end(), step.atEnd(sum), step.end() - step.start());
    }

    /** Updates the peak with the curve's height at one time. A height of NaN is ignored. */
    public void note(double at, double height) {
        if (height > value || (Double.isNaN(value) && !Double.isNaN(height))) {
            slowSteps = height - value > SLOW_RISE * Math.abs(height) ? 0 : slowSteps;
            value = height;
            time = at;
        }
    }

    /** Updates the peak with the height at the end of a smooth interval, and moves its time along any plateau. */
    public void noteEnd(double at, double height, double length) {
        double change = Math.max(Math.abs(height - lastHeight), value - height) / Math.abs(height);
        lastChange = change > 0 ? change : Double.POSITIVE_INFINITY;
        lastHeight = height;
        double rise = (height - value) / Math.abs(height);
        boolean level = Math.abs(rise) <= LEVEL_TOLERANCE;
        if (level && slowSteps >= SLOW_STEPS_OF_PLATEAU) {
            value = Math.max(value, height);
            time = at;
            return;
        }
        boolean slow = rise > 0 && rise < SLOW_RISE && length > lengthOfLastRise / 2;
        slowSteps = slow ? slowSteps + 1 : level && rise != 0 ? slowSteps : 0;
        lengthOfLastRise = rise > 0 ? length : lengthOfLastRise;
        note(at, height);
    }

    /** The highest value so far, or NaN if there has been none. */
    public double value() {
        return value;
    }

    public double time() {
        return time;
    }

    /**
     * How much the curve changed over the last interval or, if that is more, how far it is below its peak, relative to its
     * height. It is infinite for a curve that is exactly constant.
     */
    double lastChange() {
        return lastChange;
    }

    void copyFrom(RunningPeak other) {
        lastHeight = other.lastHeight;
        lastChange = other.lastChange;
        value = other.value;
        time = other.time;
        lengthOfLastRise = other.lengthOfLastRise;
        slowSteps = other.slowSteps;
    }
}
