package org.episweep.solvers.numerics.ode;

import org.jspecify.annotations.Nullable;

/**
 * Detects stiffness, and chooses between the explicit and the implicit method by their estimated costs. The estimates
 * come from counts and never from a clock, so that results are reproducible.
 */
final class MethodChoice {
    /** The fewest steps between reviews. A review evaluates the Jacobian, so it should be rare compared with steps. */
    private static final int REVIEW_EVERY = 40;

    /** Up to this number of equations, the implicit method is cheap enough to try whenever the system looks stiff. */
    private static final int MAX_CHEAP_IMPLICIT_SIZE = 40;

    /** The most equations for which the implicit method is used, because it stores and factors dense matrices. */
    private static final int MAX_IMPLICIT_SIZE = 1500;

    /** The system looks stiff if an explicit step's width times the fastest rate is above this. */
    private static final double STIFF_STEP = 1.5;

    private final OdeSystem system;
    private final double tolerance;

    private final Stepper explicit;
    /** The estimated cost of an implicit step, in explicit steps. */
    private final double implicitCost;

    private @Nullable Stepper implicit;
    private Stepper current;
    /**
     * The number of explicit steps between reviews, which grows each time that the implicit method fails to pay off.
     */
    private double explicitReviewInterval = REVIEW_EVERY;

    private int stepsSinceReview;
    private double longestStep;
    private double reviewedSteps;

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

    /** Whether the implicit method has ever been chosen in this run. */
    boolean hasLookedStiff() {
        return implicit != null;
    }

    /**
     * Records an accepted step of width {@code taken} that ended in the given state. Every so many steps, switches
     * method if the other one looks cheaper.
     */
    void review(double time, double[] state, double taken, double timeLeft) {
        longestStep = Math.max(longestStep, taken);
        if (++stepsSinceReview < (current == explicit ? explicitReviewInterval : REVIEW_EVERY)) {
            return;
        }
        // An explicit step is stable while its width times the fastest rate is below about 6, and accurate below a
        // twentieth of that. A much larger product than accuracy allows is therefore a sign of stiffness.
        double stiffness = (explicit.size > MAX_IMPLICIT_SIZE ? 0 : longestStep * system.fastestRate(time, state));
        reviewedSteps += stepsSinceReview;
        // For a large system even a trial of the implicit method is costly, so the run must be long enough to repay it.
        boolean worthTrying = explicit.size <= MAX_CHEAP_IMPLICIT_SIZE
                || Math.max(reviewedSteps, timeLeft / longestStep) > 4 * REVIEW_EVERY * implicitCost;
        stepsSinceReview = 0;
        longestStep = 0;
        if (current == explicit && stiffness > STIFF_STEP && worthTrying) {
            implicit = implicit != null ? implicit : new Radau(system, tolerance);
            current = implicit;
        } else if (current != explicit && stiffness < 2 * implicitCost) {
            current = explicit;
            explicitReviewInterval = Math.min(4 * explicitReviewInterval, 8 * REVIEW_EVERY * implicitCost);
        } else if (current != explicit) {
            explicitReviewInterval = REVIEW_EVERY;
        }
    }
}
