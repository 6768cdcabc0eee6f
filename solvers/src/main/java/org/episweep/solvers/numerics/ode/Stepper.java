package org.episweep.solvers.numerics.ode;

import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.numerics.ode.loops.StepArrays;
import org.episweep.solvers.numerics.ode.loops.TieredStepLoops;

/** A one-step integration method with dense output. The fields describe the latest attempted step. */
abstract class Stepper {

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

    double time;
    double width;

    /** The time at which the latest accepted step ended, which may differ from time + width by rounding. */
    double endTime;
    /** If above 0, the limit on the error anywhere within a step, for a method that can estimate it. */
    double interpolationTolerance;

    /** The times between which the equations may be evaluated. See {@link #prepare}. */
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
    }

    /**
     * Prepares for a step within one piece of a timeline. The equations are then evaluated only inside that piece, so that no
     * stage sees the far side of a jump.
     */
    final void prepare(Timeline timeline, int piece, double interpolationLimit) {
        interpolationTolerance = interpolationLimit;
        earliest = timeline.inside(piece, Double.NEGATIVE_INFINITY);
        latest = timeline.inside(piece, Double.POSITIVE_INFINITY);
    }

    /** Clamps a time to the piece that was given to {@link #prepare}. */
    final double clampTime(double t) {
        return t < earliest ? earliest : t > latest ? latest : t;
    }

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
        double rounding = 50 * Math.ulp(time);
        for (int i = 0; i < size && rounding > 0.5 * tolerance * width; i++) {
            out[i] = larger(out[i], Math.min(1e-3, rounding / width) / tolerance * Math.abs(other[i] - start[i]));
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
