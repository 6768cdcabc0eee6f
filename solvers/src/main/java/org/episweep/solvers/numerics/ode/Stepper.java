package org.episweep.solvers.numerics.ode;

import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.numerics.ode.loops.StepArrays;
import org.episweep.solvers.numerics.ode.loops.TieredStepLoops;

/** A one-step integration method with an estimate of its error. The fields describe the latest attempted step. */
abstract class Stepper {

    /** Aims a step a little short of the ideal width, because a rejected step costs more than a short one. */
    private static final double SAFETY_FACTOR = 0.85;

    /** The most that one error estimate may shorten the step. */
    private static final double MIN_STEP_FACTOR = 0.2;

    /** The most that one error estimate may lengthen the step. */
    private static final double MAX_STEP_FACTOR = 6;

    final OdeSystem system;
    final Backend backend;
    final double tolerance;
    final int size;
    final double[] start;
    final double[] end;
    /**
     * The change in the state over the step, kept apart from {@link #end} so that it is not rounded against a large
     * amount.
     */
    final double[] increment;

    final double[] error;
    double time;
    double width;
    /** If above 0, the limit on the error anywhere within a step, for a method that can estimate it. */
    double interpolationTolerance;

    /** The times between which the equations may be evaluated. See {@link #confine}. */
    double earliest;

    double latest;

    Stepper(OdeSystem system, double tolerance) {
        this.system = system;
        this.tolerance = tolerance;
        backend = system.backend();
        size = system.size();
        start = new double[size];
        end = new double[size];
        increment = new double[size];
        error = new double[size];
    }

    /**
     * Restricts the times at which the equations are evaluated to one piece of a timeline, so that no stage sees the
     * far side of a jump.
     */
    final void confine(Timeline timeline, int piece) {
        earliest = timeline.inside(piece, Double.NEGATIVE_INFINITY);
        latest = timeline.inside(piece, Double.POSITIVE_INFINITY);
    }

    /** Clamps a time to the piece that was given to {@link #confine}. */
    final double clampTime(double t) {
        return t < earliest ? earliest : t > latest ? latest : t;
    }

    /**
     * Attempts a step of width h from the state y at time t, given the slope there, and leaves the result in
     * {@link #end}.
     *
     * @return the largest error as a multiple of the tolerance; infinite or NaN if the step broke down
     */
    final double attempt(double t, double h, double[] y, double[] slope) {
        time = t;
        width = h;
        System.arraycopy(y, 0, start, 0, size);
        return step(slope);
    }

    /**
     * Does the work of {@link #attempt}, once {@link #time}, {@link #width} and {@link #start} are set, and returns its
     * result.
     */
    abstract double step(double[] slope);

    /** Puts the slope at {@link #end} in {@code out} if the latest attempt has computed it, and returns whether it has. */
    boolean copyEndSlope(double[] out) {
        return false;
    }

    /**
     * Puts in {@code out} the change in the state from the start of the latest step to a time t within it, for the
     * components from {@code from} up to {@code to}.
     */
    abstract void incrementWithin(double t, int from, int to, double[] out);

    /**
     * The factor by which to multiply the step's width, after a step whose error was the given multiple of the
     * tolerance.
     */
    abstract double stepFactor(double errorRatio);

    /** The factor for the next width, with a safety margin and limits, given how many times too wide the latest step was. */
    static double limitedStepFactor(double excessWidth) {
        return Math.max(MIN_STEP_FACTOR, Math.min(MAX_STEP_FACTOR, SAFETY_FACTOR / excessWidth));
    }

    /**
     * Puts in {@code out} the scale against which each component's error is measured, for a step from {@link #start} to
     * {@code other}. Each amount is its own scale, so that a prevalence of 1e-12 has as many correct digits as a large
     * amount.
     */
    final void computeErrorScales(double[] other, double[] out) {
        for (int i = 0; i < size; i++) {
            out[i] = StepArrays.errorScale(other[i], start[i]);
        }
        raiseErrorScales(other, out);
    }

    /**
     * Raises the error scales in {@code out} for components that cannot have, or do not need, full relative accuracy
     * over a step from {@link #start} to {@code other}.
     */
    final void raiseErrorScales(double[] other, double[] out) {
        if (!TieredStepLoops.of(backend, size).allReach(start, size, Double.MIN_VALUE)) {
            scaleEmptyComponents(out);
        }
        // Where a rate starts from zero, the rounding of the time itself causes an error larger than the tolerance.
        double jitter = Math.min(1e-3, 50 * Math.ulp(time) / width) / tolerance;
        for (int i = 0; i < size && jitter > 0.5; i++) {
            out[i] = larger(out[i], jitter * Math.abs(other[i] - start[i]));
        }
        system.raiseScales(out);
    }

    /**
     * Gives each component that starts at exactly zero an error scale based on the other components, since it has no
     * size of its own yet.
     */
    private void scaleEmptyComponents(double[] scales) {
        double least = Double.POSITIVE_INFINITY;
        double most = 0;
        for (int i = 0; i < size; i++) {
            least = start[i] > 0 && start[i] < least ? start[i] : least;
            most = larger(most, scales[i]);
        }
        double borrowed = Math.max(1e-6 * Math.min(least, most), 1e-30 * most);
        for (int i = 0; i < size; i++) {
            scales[i] = start[i] == 0 ? larger(scales[i], borrowed) : scales[i];
        }
    }

    /**
     * The larger of two numbers. Math.max takes several times as long, because it also handles -0 and a NaN second
     * argument.
     */
    private static double larger(double first, double second) {
        return first < second ? second : first;
    }
}
