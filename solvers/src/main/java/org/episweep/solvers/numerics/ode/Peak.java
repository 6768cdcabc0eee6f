package org.episweep.solvers.numerics.ode;

import java.util.function.ToDoubleFunction;

/** The highest value so far of a signed sum of compartments, between an integrator's steps as well as at them. */
public final class Peak {
    private final ToDoubleFunction<double[]> sum;
    private double value;
    private double time;

    /** Starts from the state at time 0. */
    public Peak(ToDoubleFunction<double[]> sum, double[] initial) {
        this.sum = sum;
        value = sum.applyAsDouble(initial);
    }

    /** Takes in a step, and the state at its end. */
    public void note(Step step, double[] end) {
        step.crest(sum, value).ifPresent(crest -> note(crest, step.stateAt(crest)));
        note(step.end(), end);
    }

    public double value() {
        return value;
    }

    public double time() {
        return time;
    }

    private void note(double at, double[] state) {
        double height = sum.applyAsDouble(state);
        if (height > value) {
            value = height;
            time = at;
        }
    }
}
