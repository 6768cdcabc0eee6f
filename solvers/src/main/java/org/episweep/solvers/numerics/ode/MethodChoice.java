package org.episweep.solvers.numerics.ode;

import org.episweep.solvers.numerics.linear.Sparsity;
import org.jspecify.annotations.Nullable;

/** Chooses between the explicit and the implicit method by what each would cost, from counts and never from a clock. */
final class MethodChoice {
    private static final int REVIEW_EVERY = 40;

    private final OdeSystem system;
    private final double tolerance;
    private final Stepper explicit;
    private final double implicitCost;
    private @Nullable Stepper implicit;
    private Stepper current;
    private double patience = REVIEW_EVERY;
    private int stepsSinceReview;
    private double longestStep;

    MethodChoice(OdeSystem system, double tolerance) {
        this.system = system;
        this.tolerance = tolerance;
        explicit = new DormandPrince(system, tolerance);
        current = explicit;
        implicitCost = 4 + explicit.size * (double) explicit.size / 100;
    }

    Stepper current() {
        return current;
    }

    /** Notes a step that ended in this state, and perhaps changes method. */
    void review(double time, double[] state, double taken) {
        longestStep = Math.max(longestStep, taken);
        if (++stepsSinceReview < (current == explicit ? patience : REVIEW_EVERY)) {
            return;
        }
        // An explicit step is stable up to about 6 over the fastest rate, and accurate up to a twentieth of that.
        double reach = longestStep * fastestRate(time, state);
        stepsSinceReview = 0;
        longestStep = 0;
        if (current == explicit && reach > 1.5) {
            implicit = implicit != null ? implicit : new Radau(system, tolerance);
            current = implicit;
        } else if (current != explicit && reach < 2 * implicitCost) {
            current = explicit;
            patience = Math.min(4 * patience, 8 * REVIEW_EVERY * implicitCost);
        } else if (current != explicit) {
            patience = REVIEW_EVERY;
        }
    }

    private double fastestRate(double time, double[] state) {
        Sparsity sparsity = system.sparsity();
        double[] jacobian = new double[sparsity.entries()];
        system.jacobian(time, state, jacobian);
        double fastest = 0;
        for (int entry = 0; entry < jacobian.length; entry++) {
            if (sparsity.row(entry) == sparsity.column(entry) && -jacobian[entry] > fastest) {
                fastest = -jacobian[entry];
            }
        }
        return fastest;
    }
}
