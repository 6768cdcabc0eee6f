package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.function.Consumer;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.episweep.solvers.numerics.ode.loops.StepArrays;
import org.episweep.solvers.numerics.ode.loops.TieredStepLoops;

/**
 * Integrates an {@link OdeSystem} with adaptive steps, controlling the relative error of each amount. A step sums a
 * {@link Taylor} series if the equations have one, and is otherwise by the Runge-Kutta method of {@link DormandPrince}. The
 * implicit {@link Radau} method takes over for as long as it is cheaper. An instance is not thread-safe.
 */
public final class Integrator {
    /**
     * Amounts below this are reported as zero, because they may have been scaled up from far smaller values. See
     * {@link #rescaleTinyAmounts}.
     */
    static final double REPORTED_AS_ZERO = 1e-200;

    /** The total of the tiny amounts below which they are scaled up, well before they would underflow. */
    private static final double RESCALE_BELOW = 1e-250;
    /** The factor of one rescaling. It is a power of two, so that rescaling causes no rounding error. */
    private static final double RESCALE_BY = 0x1p64;

    private static final long MAX_STEPS = 20_000_000;
    /** The number of steps between checks that the integration is still advancing. */
    private static final int PROGRESS_EVERY = 200_000;
    /** The most steps that {@link #forceStep} may accept in one run. */
    private static final int MAX_FORCED_STEPS = 10_000;

    /** A step is stretched by up to this factor to reach the end of a piece, which avoids a tiny last step. */
    private static final double MAX_STRETCH = 1.05;

    /** The factor on the width after a step that broke down, and so gave no error estimate. */
    private static final double BREAKDOWN_FACTOR = 0.25;

    /** The most that a forced step may change any component, relative to the largest component. */
    private static final double MAX_FORCED_CHANGE = 1e-10;

    /** A series is inspected at the ends of so many parts, each about as long as a Runge-Kutta step. */
    private static final int PARTS_INSPECTED = 3;
    /** The loosest limit on the interpolation error at which long steps are taken as a sign of stiffness. */
    private static final double MAX_REVIEWED_TOLERANCE = 1e-9;

    private final OdeSystem system;
    private final MethodChoice methods;
    /** The indices from {@link OdeSystem#linearWhenTiny}. */
    private final int[] rescalableIndices;

    private final double[] state;
    private final double[] slope;
    private final Step step;
    /** The width proposed for the next step. */
    private double width;

    private double toleranceFactor = 1;

    /** The value from {@link #limitInterpolationError}, or 0. */
    private double interpolationTolerance;
    /** How many times the tiny amounts are currently multiplied by {@link #RESCALE_BY}. */
    private int rescalings;

    private int forcedSteps;
    private long steps;
    private long stepsInPiece;
    private double lastProgress;

    /** Starts from a copy of the initial state. The tolerance limits the relative error of a single step. */
    public Integrator(OdeSystem system, double[] initial, double tolerance) {
        this(system, initial, tolerance, Double.POSITIVE_INFINITY);
    }

    /** Starts with a guess at the width of the first step, which saves the attempts that would shorten it from a whole piece. */
    public Integrator(OdeSystem system, double[] initial, double tolerance, double firstWidth) {
        this.system = system;
        methods = new MethodChoice(system, tolerance);
        width = firstWidth;
        rescalableIndices = system.linearWhenTiny();
        state = initial.clone();
        slope = new double[state.length];
        step = new Step(state.length, system.amounts());
    }

    /** A copy of the current state, with negligible amounts reported as zero. */
    public double[] state() {
        return step.zeroNegligible(state.clone());
    }

    /**
     * Lets the caller change the state in place. Tiny amounts may have been scaled up, so the change must be linear in
     * them.
     */
    public void change(Consumer<double[]> change) {
        change.accept(state);
    }

    /** Multiplies the original tolerance by a factor for the steps that follow. A factor of 1 restores it. */
    public void loosen(double factor) {
        toleranceFactor = factor;
    }

    /**
     * Makes the explicit steps that follow limit the relative error anywhere within them, in place of the original
     * tolerance. That takes a quarter more slopes in a step, but the estimate is reliable enough for far longer steps.
     */
    public void limitInterpolationError(double tolerance) {
        if (tolerance < interpolationTolerance) {
            // The next width was proposed for the looser tolerance.
            width *= Math.sqrt(Math.sqrt(Math.sqrt(tolerance / interpolationTolerance)));
        }
        interpolationTolerance = tolerance;
    }

    /** The width that the error estimates propose for the next step, which the end of a piece may shorten. */
    public double proposedWidth() {
        return width;
    }

    /** The number of steps attempted so far, including rejected ones. */
    public long steps() {
        return steps;
    }

    /**
     * Integrates from the current state across a timeline, applying its jumps. The timeline need not start at the time
     * when the previous one ended, so the same period can be integrated repeatedly.
     */
    public void integrate(Timeline timeline) {
        integrate(timeline, ignored -> {});
    }

    /**
     * Integrates from the current state across a timeline, applying its jumps, and passes each accepted step to the
     * observer.
     */
    public void integrate(Timeline timeline, Consumer<Step> observer) {
        for (int cut = 0; cut <= timeline.pieces(); cut++) {
            if (timeline.mark(cut) >= 0) {
                system.jump(timeline.mark(cut), state);
            }
            if (cut < timeline.pieces()) {
                integrate(timeline, cut, timeline.start(cut), observer);
            }
        }
    }

    /**
     * Integrates from a time to the end of that piece of the timeline, or until the observer calls {@link Step#cutAt}.
     * Returns the time reached.
     */
    public double integrate(Timeline timeline, int piece, double from, Consumer<Step> observer) {
        double time = from;
        stepsInPiece = 0;
        lastProgress = time;
        prepareFirstStep(timeline.inside(piece, time));
        while (time < timeline.end(piece)) {
            int forcedBefore = forcedSteps;
            Stepper stepper = takeStep(timeline, piece, time);
            time = stepper.endTime;
            step.begin(stepper, time, slope, forcedSteps > forcedBefore);
            if (!(adoptState(stepper.end) && stepper.copyEndSlope(slope))) {
                system.slope(stepper.clampTime(time), state, slope);
            }
            step.finish(slope);
            observer.accept(step);
            if (step.isCut()) {
                adoptState(step.rawStateAt(step.end()));
                return step.end();
            }
            // The state is inspected only here, once the observer has confirmed that no switch cuts the step short.
            if (inspect(stepper, time)) {
                system.slope(stepper.clampTime(time), state, slope);
            }
            // Steps at a loosened tolerance are long enough to be mistaken for a sign of stiffness.
            if ((toleranceFactor == 1 && interpolationTolerance <= MAX_REVIEWED_TOLERANCE)
                    || methods.hasLookedStiff()) {
                methods.review(stepper.clampTime(time), state, stepper.width, timeline.end(piece) - time);
            }
        }
        return time;
    }

    /**
     * Makes the given state the current one. Amounts that are negative or nearly underflow become 0, and tiny ones are
     * rescaled. Returns whether it was taken as it is.
     */
    private boolean adoptState(double[] next) {
        System.arraycopy(next, 0, state, 0, state.length);
        int amounts = system.amounts();
        if (rescalings == 0
                && TieredStepLoops.of(system.backend(), amounts).allReach(state, amounts, REPORTED_AS_ZERO)) {
            return true;
        }
        for (int i = 0; i < amounts; i++) {
            state[i] = state[i] < StepArrays.SMALLEST_AMOUNT ? 0 : state[i];
        }
        rescaleTinyAmounts();
        return Arrays.equals(state, next);
    }

    /** The failure to report when the integration cannot get past a time, with the system's own diagnosis. */
    private SolveFailedException stalledAt(double time) {
        return new SolveFailedException("the equations cannot be followed past time " + Words.number(time, 6) + ": "
                + system.diagnose(time, state));
    }

    /** Lets the system inspect the current state, and computes the slope from which the first step starts. */
    private void prepareFirstStep(double time) {
        system.inspect(time, state);
        system.slope(time, state, slope);
    }

    /** Takes one step within a piece, and returns the method that holds the step. */
    private Stepper takeStep(Timeline timeline, int piece, double time) {
        SeriesExpansion expansion = methods.expansionToTry();
        if (expansion != null) {
            Taylor taylor = methods.taylor();
            taylor.prepare(timeline, piece, interpolationTolerance);
            boolean taken = takeSeriesStep(taylor, expansion, time, timeline.end(piece));
            methods.recordSeries(taken);
            if (taken) {
                return taylor;
            }
        }
        RungeKutta method = methods.rungeKutta();
        method.prepare(timeline, piece, interpolationTolerance);
        method.endTime = takeRungeKuttaStep(method, time, timeline.end(piece));
        return method;
    }

    /** Takes the longest step towards {@code end} that a Taylor series allows, and returns false if it allows none. */
    private boolean takeSeriesStep(Taylor taylor, SeriesExpansion expansion, double time, double end) {
        countStep(time, end);
        double guess = Double.isFinite(width) ? width : end - time;
        double allowed = taylor.expand(expansion, time, state, guess, toleranceFactor);
        taylor.endTime = allowed >= end - time ? end : time + allowed;
        if (!(allowed > shortestStep(time, end) && taylor.advance(taylor.endTime - time))) {
            return false;
        }
        // A series that is exact allows any step, and the guess must not grow from piece to piece without bound.
        width = Math.min(allowed, Math.max(guess, end - time));
        return true;
    }

    /** Lets the system inspect the step that has ended at a time, and returns whether that changed the equations. */
    private boolean inspect(Stepper stepper, double end) {
        boolean changed = false;
        if (stepper instanceof Taylor && system.needsCloseInspection()) {
            for (int part = 1; part < PARTS_INSPECTED; part++) {
                double time = stepper.time + stepper.width * part / PARTS_INSPECTED;
                changed |= system.inspect(stepper.clampTime(time), step.rawStateAt(time));
            }
        }
        return system.inspect(stepper.clampTime(end), state) || changed;
    }

    private static double shortestStep(double time, double end) {
        return Math.max(8 * Math.ulp(time), 1e-30 * (end - time));
    }

    /**
     * Takes one step towards {@code end}, retrying with shorter widths until the error is small enough. Returns the
     * time reached.
     */
    private double takeRungeKuttaStep(RungeKutta stepper, double time, double end) {
        double shortest = shortestStep(time, end);
        while (true) {
            countStep(time, end);
            double wanted = Math.max(width, shortest);
            double next = MAX_STRETCH * wanted >= end - time ? end : time + wanted;
            double ratio = stepper.attempt(time, next - time, state, slope) / toleranceFactor;
            if (ratio <= 1) {
                double proposed = (next - time) * stepper.stepFactor(ratio);
                width = next == end && Double.isFinite(width) ? Math.max(width, proposed) : proposed;
                return next;
            }
            if (wanted == shortest) {
                forceStep(stepper, time);
                return next;
            }
            width = (next - time) * (Double.isFinite(ratio) ? stepper.stepFactor(ratio) : BREAKDOWN_FACTOR);
        }
    }

    /**
     * Accepts a step of the shortest width although it failed the error test, provided that it changes the state
     * negligibly. Otherwise the solve fails. This is needed where an amount reaches zero at a kink, since no relative
     * accuracy is possible there.
     */
    private void forceStep(Stepper stepper, double time) {
        if (Double.isNaN(Spectrum.largest(stepper.end))) {
            // A stage went below zero inside a root or a logarithm. Euler's method has no such stage.
            Arrays.setAll(stepper.increment, i -> stepper.width * slope[i]);
            Arrays.setAll(stepper.end, i -> state[i] + stepper.increment[i]);
        }
        double allowed = MAX_FORCED_CHANGE * Spectrum.largest(state);
        double moved = 0;
        for (int i = 0; i < state.length; i++) {
            moved = Math.max(moved, Math.abs(stepper.end[i] - state[i]));
        }
        if (!(moved <= allowed) || ++forcedSteps > MAX_FORCED_STEPS) {
            // The cause lies just ahead, so the system inspects a state there and may throw a more specific error.
            double ahead = 4 * stepper.width;
            double[] beyond = new double[state.length];
            Arrays.setAll(beyond, i -> Math.max(0, state[i] + ahead * slope[i]));
            system.inspect(stepper.clampTime(time + ahead), beyond);
            throw stalledAt(time);
        }
    }

    /**
     * Counts an attempted step, and fails if the run was cancelled, has taken too many steps or has almost stopped
     * advancing.
     */
    private void countStep(double time, double end) {
        if (++steps % 64 == 0) {
            Cancellation.check();
        }
        if (steps > MAX_STEPS) {
            throw new SolveFailedException("the equations took more than the limit of " + Words.count(MAX_STEPS)
                    + " steps, at time " + Words.number(time, 6) + "; shorten the run");
        }
        if (++stepsInPiece % PROGRESS_EVERY == 0) {
            // At this pace, finishing the piece would take ten times the limit on steps.
            if (time - lastProgress < 1e-3 * (end - time)) {
                throw stalledAt(time);
            }
            lastProgress = time;
        }
    }

    /**
     * Keeps the {@link OdeSystem#linearWhenTiny} amounts from underflowing, by scaling them all up as they fall and
     * down again as they recover. Their equations are linear at that size, so scaling does not change how they grow.
     */
    private void rescaleTinyAmounts() {
        double total = 0;
        for (int i : rescalableIndices) {
            total += state[i];
        }
        // Only an inflow from outside can lift the amounts this far in one step, and an inflow must not be scaled down.
        rescalings = total > REPORTED_AS_ZERO ? 0 : rescalings;
        int change = total > 0 && total < RESCALE_BELOW
                ? 1
                : rescalings > 0 && total > 1e3 * RESCALE_BELOW * RESCALE_BY ? -1 : 0;
        rescalings += change;
        for (int i = 0; change != 0 && i < rescalableIndices.length; i++) {
            state[rescalableIndices[i]] *= change > 0 ? RESCALE_BY : 1 / RESCALE_BY;
        }
    }
}
