package org.episweep.solvers.numerics.ode;

import org.jspecify.annotations.Nullable;

/** Chooses between the explicit and the implicit method by what each would cost, from counts and never from a clock. */
final class MethodChoice {
    private static final int REVIEW_EVERY = 40;

    private static final int ALWAYS_TRIED = 40;

    /** The implicit method keeps dense matrices. */
    private static final int MAX_IMPLICIT = 1500;

    private final OdeSystem system;
    private final double tolerance;
    private final boolean longSteps;
    private final Stepper explicit;
    private final double implicitCost;
    private @Nullable Stepper implicit;
    private Stepper current;
    private double patience = REVIEW_EVERY;
    private int stepsSinceReview;
    private double longestStep;
    private double reviewedSteps;

    MethodChoice(OdeSystem system, double tolerance, boolean longSteps) {
        this.longSteps = longSteps;
        this.system = system;
        this.tolerance = tolerance;
        explicit = new DormandPrince(system, tolerance, longSteps);
        current = explicit;
        implicitCost = 4 + explicit.size * (double) explicit.size / 100;
    }

    Stepper current() {
        return current;
    }

    boolean hasLookedStiff() {
        return implicit != null;
    }

    /** Notes a step that ended in this state, and perhaps changes method. */
    void review(double time, double[] state, double taken, double timeLeft) {
        longestStep = Math.max(longestStep, taken);
        if (longSteps || ++stepsSinceReview < (current == explicit ? patience : REVIEW_EVERY)) {
            return;
        }
        // An explicit step is stable up to about 6 over the fastest rate, and accurate up to a twentieth of that.
        double reach = (explicit.size > MAX_IMPLICIT ? 0 : longestStep * system.fastestRate(time, state));
        reviewedSteps += stepsSinceReview;
        // For a large system, even a trial of the implicit method is dear.
        boolean worthTrying = explicit.size <= ALWAYS_TRIED
                || Math.max(reviewedSteps, timeLeft / longestStep) > 4 * REVIEW_EVERY * implicitCost;
        stepsSinceReview = 0;
        longestStep = 0;
        if (current == explicit && reach > 1.5 && worthTrying) {
            implicit = implicit != null ? implicit : new Radau(system, tolerance);
            current = implicit;
        } else if (current != explicit && reach < 2 * implicitCost) {
            current = explicit;
            patience = Math.min(4 * patience, 8 * REVIEW_EVERY * implicitCost);
        } else if (current != explicit) {
            patience = REVIEW_EVERY;
        }
    }
}
