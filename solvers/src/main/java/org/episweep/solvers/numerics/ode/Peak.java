package org.episweep.solvers.numerics.ode;

import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/**
 * Tracks the highest value of a curve, and the time at which it was first reached.
 *
 * <p>A curve that creeps up to a plateau keeps rising after doubles can no longer show it. The peak of such a curve is
 * therefore placed where it leaves the plateau, or at the end of the run.
 */
public final class Peak {
    /** A relative change below this may be the integrator's own error, so the curve counts as level. */
    private static final double LEVEL_TOLERANCE = 1e-9;

    /**
     * A step that raises the peak by less than this fraction is slow, unless it is less than half as long as the last
     * rising step.
     */
    private static final double SLOW_RISE = 1e-4;

    /** After this many slow steps in a row, the curve counts as creeping up to a plateau. */
    private static final int SLOW_STEPS = 2;

    private double value = Double.NaN;
    private double time = Double.NaN;
    /** The length of the latest step that raised the peak. */
    private double lastRisingStepLength;

    private int slowSteps;

    /**
     * Updates the peak of a linear function of the state over one integration step, including any maximum inside the
     * step.
     */
    public void note(Step step, ToDoubleFunction<double[]> sum) {
        OptionalDouble crest = step.crest(sum, value);
        if (crest.isPresent()) {
            note(crest.getAsDouble(), sum.applyAsDouble(step.stateAt(crest.getAsDouble())));
        }
        noteEnd(step.end(), step.atEnd(sum), step.end() - step.start());
    }

    /** Updates the peak with the curve's value at one time. A NaN is ignored. */
    public void note(double at, double height) {
        if (height > value || (Double.isNaN(value) && !Double.isNaN(height))) {
            slowSteps = height - value > SLOW_RISE * Math.abs(height) ? 0 : slowSteps;
            value = height;
            time = at;
        }
    }

    /**
     * Updates the peak with the curve's value at the end of a smooth step of the given length, and detects a plateau.
     */
    public void noteEnd(double at, double height, double length) {
        double rise = (height - value) / Math.abs(height);
        boolean level = Math.abs(rise) <= LEVEL_TOLERANCE;
        if (level && slowSteps >= SLOW_STEPS) {
            value = Math.max(value, height);
            time = at;
            return;
        }
        slowSteps = rise > 0 && rise < SLOW_RISE && length > lastRisingStepLength / 2
                ? slowSteps + 1
                : level && rise != 0 ? slowSteps : 0;
        lastRisingStepLength = rise > 0 ? length : lastRisingStepLength;
        note(at, height);
    }

    /** The highest value so far, or NaN if there has been none. */
    public double value() {
        return value;
    }

    /** The time of the peak, or NaN if there has been no value. */
    public double time() {
        return time;
    }
}
