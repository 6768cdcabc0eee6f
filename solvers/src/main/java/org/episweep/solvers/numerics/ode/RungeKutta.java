package org.episweep.solvers.numerics.ode;

/** A Runge-Kutta method, which attempts a step of a given width and then estimates its error. */
abstract class RungeKutta extends Stepper {
    /** Aims a step a little short of the ideal width, because a rejected step costs more than a short one. */
    private static final double SAFETY_FACTOR = 0.85;
    /** The most that one error estimate may shorten the step. */
    private static final double MIN_STEP_FACTOR = 0.2;
    /** The most that one error estimate may lengthen the step. */
    private static final double MAX_STEP_FACTOR = 6;

    final double[] error = new double[size];

    RungeKutta(OdeSystem system, double tolerance) {
        super(system, tolerance);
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

    /**
     * The factor by which to multiply the step's width, after a step whose error was the given multiple of the
     * tolerance.
     */
    abstract double stepFactor(double errorRatio);

    /** The factor for the next width, with a safety margin and limits, given how many times too wide the latest step was. */
    static double limitedStepFactor(double excessWidth) {
        return Math.max(MIN_STEP_FACTOR, Math.min(MAX_STEP_FACTOR, SAFETY_FACTOR / excessWidth));
    }
}
