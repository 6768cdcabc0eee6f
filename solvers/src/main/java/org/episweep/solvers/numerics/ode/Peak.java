package org.episweep.solvers.numerics.ode;

import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/**
 * The highest value so far, and when it was first reached. A curve that creeps up to a level goes on rising after
 * doubles can no longer show it, so its peak is where it leaves that level, or at the end.
 */
public final class Peak {
    /** Changes below this share of the value may be the integrator's own error. */
    private static final double LEVEL = 1e-9;

    /** So many steps in a row, none much shorter than the last, that each add less than this share, are creeping. */
    private static final double SLOW = 1e-4;

    private static final int SLOW_STEPS = 2;

    private double value = Double.NaN;
    private double time = Double.NaN;
    private double lastRise;
    private int slowSteps;

    /** Takes in a step of an integrator, for a signed sum of its amounts. */
    public void note(Step step, ToDoubleFunction<double[]> sum) {
        OptionalDouble crest = step.crest(sum, value);
        if (crest.isPresent()) {
            note(crest.getAsDouble(), sum.applyAsDouble(step.stateAt(crest.getAsDouble())));
        }
        noteEnd(step.end(), step.atEnd(sum), step.end() - step.start());
    }

    /** Takes in one value. An undefined one is passed over. */
    public void note(double at, double height) {
        if (height > value || (Double.isNaN(value) && !Double.isNaN(height))) {
            slowSteps = height - value > SLOW * Math.abs(height) ? 0 : slowSteps;
            value = height;
            time = at;
        }
    }

    /** Takes in the value at the end of a smooth stretch of some length. */
    public void noteEnd(double at, double height, double length) {
        double rise = (height - value) / Math.abs(height);
        boolean level = Math.abs(rise) <= LEVEL;
        if (level && slowSteps >= SLOW_STEPS) {
            value = Math.max(value, height);
            time = at;
            return;
        }
        slowSteps =
                rise > 0 && rise < SLOW && length > lastRise / 2 ? slowSteps + 1 : level && rise != 0 ? slowSteps : 0;
        lastRise = rise > 0 ? length : lastRise;
        note(at, height);
    }

    /** NaN if there has been no value. */
    public double value() {
        return value;
    }

    public double time() {
        return time;
    }
}
