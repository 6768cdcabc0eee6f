package org.episweep.solvers.numerics.ode;

/** A one-step method with an estimate of its error. */
abstract class Stepper {
    /** Amounts below this are not followed. */
    static final double SMALLEST = 1e-290;

    final OdeSystem system;
    final double tolerance;
    final int size;
    final double[] start;
    final double[] end;
    final double[] gain;
    final double[] error;
    double time;
    double width;
    private double earliest;
    private double latest;

    Stepper(OdeSystem system, double tolerance) {
        this.system = system;
        this.tolerance = tolerance;
        size = system.size();
        start = new double[size];
        end = new double[size];
        gain = new double[size];
        error = new double[size];
    }

    /** Keeps the equations from being asked about the far side of a jump. */
    final void confine(Timeline timeline, int piece) {
        earliest = timeline.inside(piece, Double.NEGATIVE_INFINITY);
        latest = timeline.inside(piece, Double.POSITIVE_INFINITY);
    }

    final double inside(double t) {
        return t < earliest ? earliest : t > latest ? latest : t;
    }

    /**
     * Tries a step, and leaves its result in {@link #end}.
     *
     * @return the largest error as a multiple of what is allowed; infinite or NaN if the step broke down
     */
    final double attempt(double t, double h, double[] y, double[] slope) {
        time = t;
        width = h;
        System.arraycopy(y, 0, start, 0, size);
        return step(slope);
    }

    abstract double step(double[] slope);

    /** The change from the start of the last step to a time within it. */
    abstract void gainWithin(double t, double[] out);

    /** The factor by which to change the step after one with this error. */
    abstract double stepFactor(double errorRatio);

    /**
     * The sizes against which errors are measured. Each amount is its own measure, so that a prevalence of 1e-12 has as
     * many digits as the rest.
     */
    final void measures(double[] other, double[] out) {
        for (int i = 0; i < size; i++) {
            out[i] = measure(other[i], start[i]);
        }
        coarsen(other, out);
    }

    static double measure(double other, double start) {
        return larger(Math.abs(other), larger(Math.abs(start), SMALLEST));
    }

    /** Raises those sizes where an amount cannot, or need not, keep all its own digits. */
    final void coarsen(double[] other, double[] out) {
        if (!Lanes.of(size).allReach(start, size, Double.MIN_VALUE)) {
            lend(out);
        }
        // Where a rate sets in from zero, the rounding of time itself is a larger error than the tolerance.
        double jitter = Math.min(1e-3, 50 * Math.ulp(time) / width) / tolerance;
        for (int i = 0; i < size && jitter > 0.5; i++) {
            out[i] = larger(out[i], jitter * Math.abs(other[i] - start[i]));
        }
        system.coarsen(out);
    }

    /** An amount that starts from nothing borrows its measure from the others, having no digits to keep yet. */
    private void lend(double[] measures) {
        double least = Double.POSITIVE_INFINITY;
        double most = 0;
        for (int i = 0; i < size; i++) {
            least = start[i] > 0 && start[i] < least ? start[i] : least;
            most = larger(most, measures[i]);
        }
        double borrowed = Math.max(1e-6 * Math.min(least, most), 1e-30 * most);
        for (int i = 0; i < size; i++) {
            measures[i] = start[i] == 0 ? larger(measures[i], borrowed) : measures[i];
        }
    }

    /** Math.max takes several times as long, to treat -0 and a NaN in second place. */
    private static double larger(double first, double second) {
        return first < second ? second : first;
    }
}
