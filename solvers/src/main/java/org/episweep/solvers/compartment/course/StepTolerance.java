package org.episweep.solvers.compartment.course;

import org.episweep.solvers.SolverOptions;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.numerics.ode.Integrator;

/**
 * Chooses the relative error allowed in each step of a run, from the promise that every compartment is good to 1e-6.
 *
 * <p>The limit is on the error anywhere within a step, since rows and outputs are read there. The error at the step's end
 * is about a thirtieth of that, but it adds up over the steps, and a long run can amplify it. A run of a hundred steps may
 * therefore err by far more in each than a run of ten thousand. The rule reads only the solution, and never the rows.
 */
final class StepTolerance {
    /** The limit on the error at a step's end, for the implicit method and wherever results must be smooth in the parameters. */
    static final double STRICT = 1e-11;

    private static final double LOOSEST = 1e-7;
    private static final double TIGHTEST = 3e-11;

    /** The tolerance is the loosest if steps of the present width would cover the run in no more than this many. */
    private static final double STEPS_AT_LOOSEST = 100;

    /**
     * Near a curve's peak, a step may err by this share of what the curve changes in it. The time of a flat peak errs by the
     * error of the slope over the curvature, and a plateau must not look like a row of peaks.
     */
    private static final double SHARE_OF_CHANGE = 1e-6;

    private final boolean strict;
    private final double length;

    StepTolerance(Model model, SolverOptions.Accuracy accuracy, double length) {
        this.length = length;
        // A later pass reads the results of an earlier one, so all passes must take the same steps, whatever peaks they
        // follow.
        strict = accuracy == SolverOptions.Accuracy.SMOOTH
                || model.derived().outputPrograms().passes() > 1;
    }

    /**
     * Sets the tolerance of an integrator's next step.
     *
     * @param change the least {@link RunningPeak#lastChange} of the curves whose peaks are to be timed
     */
    void update(Integrator integrator, double change) {
        if (!strict) {
            double share = Math.min(1, STEPS_AT_LOOSEST * integrator.proposedWidth() / length);
            double tolerance = Math.min(LOOSEST * share * share, SHARE_OF_CHANGE * change);
            integrator.limitInterpolationError(tolerance > TIGHTEST ? tolerance : TIGHTEST);
        }
    }
}
