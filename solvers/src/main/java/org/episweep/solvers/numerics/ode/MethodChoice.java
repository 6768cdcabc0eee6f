package org.episweep.solvers.numerics.ode;

import org.jspecify.annotations.Nullable;

/**
 * Chooses the method for each step: {@link Taylor} or {@link DormandPrince} while the equations are not stiff, and
 * {@link Radau} for as long as that is cheaper. The estimates of cost come from counts and never from a clock, so that
 * results are reproducible.
 */
final class MethodChoice {
    /** The fewest steps between reviews. A review evaluates the Jacobian, so it should be rare compared with steps. */
    private static final int REVIEW_EVERY = 40;
    /** Up to this number of equations, the implicit method is cheap enough to try in place of Runge-Kutta steps at any time. */
    private static final int MAX_CHEAP_IMPLICIT_SIZE = 40;
    /** The most equations for which the implicit method is used, because it stores and factors dense matrices. */
    private static final int MAX_IMPLICIT_SIZE = 1500;
    /** The system looks stiff if a Runge-Kutta step's width times the fastest rate is above this. */
    private static final double STIFF_STEP = 1.5;
    /** The limit that replaces {@link #STIFF_STEP} for a Taylor series, which is accurate up to about 2 and stable up to about 7. */
    private static final double STIFF_SERIES_STEP = 2.4;
    /** A Taylor series reaches about this many times as far as a Runge-Kutta step, at no greater cost. */
    private static final double SERIES_REACH = 3;
    /** The most Runge-Kutta steps between tries of a Taylor series that keeps failing. */
    private static final int MAX_PAUSE = 64;

    private final OdeSystem system;
    private final double tolerance;
    /** The estimated cost of an implicit step, in explicit steps. */
    private final double implicitCost;

    private @Nullable Taylor taylor;
    private @Nullable RungeKutta explicit;
    private @Nullable RungeKutta implicit;
    private boolean stiff;
    /**
     * The number of explicit steps between reviews, which grows each time that the implicit method fails to pay off.
     */
    private double explicitReviewInterval = REVIEW_EVERY;

    private int stepsSinceReview;
    private double longestStep;
    private double reviewedSteps;
    /** The number of steps for which no series was tried after the latest one failed, or 0 if it succeeded. */
    private int pause;

    private int pauseLeft;

    MethodChoice(OdeSystem system, double tolerance) {
        this.system = system;
        this.tolerance = tolerance;
        implicitCost = 4 + system.size() * (double) system.size() / 100;
    }

    /** The expansion with which to try the next step, or null if that step is for {@link #rungeKutta}. */
    @Nullable
    SeriesExpansion expansionToTry() {
        if (pauseLeft > 0) {
            pauseLeft--;
            return null;
        }
        return stiff ? null : system.expansion();
    }

    /** Records whether a series gave a step. Each failure in a row doubles the wait before the next try. */
    void recordSeries(boolean succeeded) {
        pauseLeft = succeeded ? 0 : pause;
        pause = succeeded ? 0 : Math.min(MAX_PAUSE, Math.max(1, 2 * pause));
    }

    Taylor taylor() {
        taylor = taylor != null ? taylor : new Taylor(system, tolerance);
        return taylor;
    }

    RungeKutta rungeKutta() {
        if (stiff) {
            implicit = implicit != null ? implicit : new Radau(system, tolerance);
            return implicit;
        }
        explicit = explicit != null ? explicit : new DormandPrince(system, tolerance);
        return explicit;
    }

    /** Whether the implicit method has ever been chosen in this run. */
    boolean hasLookedStiff() {
        return stiff || implicit != null;
    }

    /**
     * Records an accepted step of width {@code taken} that ended in the given state. Every so many steps, switches
     * between the explicit and the implicit methods if the other kind looks cheaper.
     */
    void review(double time, double[] state, double taken, double timeLeft) {
        longestStep = Math.max(longestStep, taken);
        if (++stepsSinceReview < (stiff ? REVIEW_EVERY : explicitReviewInterval)) {
            return;
        }
        // A Runge-Kutta step is stable while its width times the fastest rate is below about 6, and accurate below a
        // twentieth of that. A much larger product than accuracy allows is therefore a sign of stiffness.
        boolean bySeries = pause == 0 && system.expansion() != null;
        double stiffness = system.size() > MAX_IMPLICIT_SIZE ? 0 : longestStep * system.fastestRate(time, state);
        reviewedSteps += stepsSinceReview;
        // A trial of the implicit method is costly beside a series or for a large system.
        // The run must be long enough to repay it.
        boolean worthTrying = (system.size() <= MAX_CHEAP_IMPLICIT_SIZE && !bySeries)
                || Math.max(reviewedSteps, timeLeft / longestStep) > 4 * REVIEW_EVERY * implicitCost;
        stepsSinceReview = 0;
        longestStep = 0;
        if (!stiff) {
            stiff = stiffness > (bySeries ? STIFF_SERIES_STEP : STIFF_STEP) && worthTrying;
        } else if (stiffness < 2 * implicitCost * (bySeries ? SERIES_REACH : 1)) {
            stiff = false;
            explicitReviewInterval = Math.min(4 * explicitReviewInterval, 8 * REVIEW_EVERY * implicitCost);
        } else {
            explicitReviewInterval = REVIEW_EVERY;
        }
    }
}
