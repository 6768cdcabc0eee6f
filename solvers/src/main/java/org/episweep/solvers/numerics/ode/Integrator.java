package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.function.Consumer;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.linear.Spectrum;

/**
 * Follows an {@link OdeSystem} with adaptive steps, holding each amount to a relative error. It starts with an explicit
 * method and turns to an implicit one while that is cheaper. It is for one thread.
 */
public final class Integrator {
    /** Reported as zero. Below it, amounts may be standing in for far smaller ones. */
    static final double NOTHING = 1e-200;

    private static final double RESCALE_BELOW = 1e-250;
    private static final double RESCALE_BY = 0x1p64;
    private static final long MAX_STEPS = 20_000_000;
    private static final int PROGRESS_EVERY = 200_000;
    private static final int MAX_FORCED_STEPS = 10_000;

    private final OdeSystem system;
    private final MethodChoice methods;
    private final int[] tiny;
    private final double[] state;
    private final double[] slope;
    private final Step step;
    private double width = Double.POSITIVE_INFINITY;
    private double slack = 1;
    private int rescalings;
    private int forcedSteps;
    private long steps;
    private long stepsInPiece;
    private double lastProgress;

    /** Starts from a copy of the state. The tolerance is on the relative error of one step. */
    public Integrator(OdeSystem system, double[] initial, double tolerance) {
        this(system, initial, new MethodChoice(system, tolerance, false));
    }

    /** For a loose tolerance, at which a time within a step takes a step of its own, since interpolation would be poor. */
    public static Integrator withLongSteps(OdeSystem system, double[] initial, double tolerance, double firstWidth) {
        Integrator run = new Integrator(system, initial, new MethodChoice(system, tolerance, true));
        run.width = firstWidth;
        return run;
    }

    private Integrator(OdeSystem system, double[] initial, MethodChoice methods) {
        this.system = system;
        this.methods = methods;
        tiny = system.linearWhenTiny();
        state = initial.clone();
        slope = new double[state.length];
        step = new Step(state.length, system.amounts());
    }

    /** The amounts now. */
    public double[] state() {
        return step.reported(state.clone());
    }

    /** Changes the state in an instant. Tiny amounts may be scaled up in it, so the change must be linear in those. */
    public void change(Consumer<double[]> change) {
        change.accept(state);
    }

    /** Allows the coming steps so many times the tolerance. */
    public void loosen(double factor) {
        slack = factor;
    }

    /** The steps tried so far. */
    public long steps() {
        return steps;
    }

    /** Goes on across a timeline. Its clock need not continue the last one's, so a period can be gone through again. */
    public void cross(Timeline timeline) {
        cross(timeline, ignored -> {});
    }

    /** The same, showing each step to the observer. */
    public void cross(Timeline timeline, Consumer<Step> observer) {
        for (int cut = 0; cut <= timeline.pieces(); cut++) {
            if (timeline.mark(cut) >= 0) {
                system.jump(timeline.mark(cut), state);
            }
            if (cut < timeline.pieces()) {
                cross(timeline, cut, timeline.start(cut), observer);
            }
        }
    }

    /** Goes from a time to the end of its piece, or to where the observer ends a step early, and returns that time. */
    public double cross(Timeline timeline, int piece, double from, Consumer<Step> observer) {
        double time = from;
        stepsInPiece = 0;
        lastProgress = time;
        arrive(timeline.inside(piece, time));
        while (time < timeline.end(piece)) {
            Stepper stepper = methods.current();
            stepper.confine(timeline, piece);
            int forcedBefore = forcedSteps;
            time = takeStep(stepper, time, timeline.end(piece));
            step.begin(stepper, time, slope, forcedSteps > forcedBefore);
            settle(stepper.end);
            system.slope(stepper.inside(time), state, slope);
            step.finish(slope);
            observer.accept(step);
            if (step.isCut()) {
                settle(step.rawStateAt(step.end()));
                return step.end();
            }
            // Only now is it known that the solution reaches this state, and that no switch comes first.
            if (system.inspect(stepper.inside(time), state)) {
                system.slope(stepper.inside(time), state, slope);
            }
            // Loosened steps are long enough to pass for stiff ones.
            if (slack == 1 || methods.hasLookedStiff()) {
                methods.review(stepper.inside(time), state, stepper.width, timeline.end(piece) - time);
            }
        }
        return time;
    }

    private void settle(double[] reached) {
        System.arraycopy(reached, 0, state, 0, state.length);
        int amounts = system.amounts();
        if (rescalings > 0 || !Lanes.of(amounts).allReach(state, amounts, NOTHING)) {
            for (int i = 0; i < amounts; i++) {
                state[i] = state[i] < Stepper.SMALLEST ? 0 : state[i];
            }
            rescale();
        }
    }

    private SolveFailedException stuck(double time) {
        return new SolveFailedException("the equations cannot be followed past time " + Words.number(time, 6) + ": "
                + system.trouble(time, state));
    }

    private void arrive(double time) {
        system.inspect(time, state);
        system.slope(time, state, slope);
    }

    /** Takes one step that is accurate enough, and returns the time at its end. */
    private double takeStep(Stepper stepper, double time, double end) {
        double shortest = Math.max(8 * Math.ulp(time), 1e-30 * (end - time));
        while (true) {
            count(time, end);
            double wanted = Math.max(width, shortest);
            double next = 1.05 * wanted >= end - time ? end : time + wanted;
            double ratio = stepper.attempt(time, next - time, state, slope) / slack;
            if (ratio <= 1) {
                double proposed = (next - time) * stepper.stepFactor(ratio);
                width = next == end && Double.isFinite(width) ? Math.max(width, proposed) : proposed;
                return next;
            }
            if (wanted == shortest) {
                force(stepper, time);
                return next;
            }
            width = (next - time) * (Double.isFinite(ratio) ? stepper.stepFactor(ratio) : 0.25);
        }
    }

    /** An amount that meets zero at a kink has no relative accuracy to keep. If it is negligible, the step stands. */
    private void force(Stepper stepper, double time) {
        if (Double.isNaN(Spectrum.largest(stepper.end))) {
            // A stage strayed past zero into a root or a logarithm, which Euler's step does not look at.
            Arrays.setAll(stepper.gain, i -> stepper.width * slope[i]);
            Arrays.setAll(stepper.end, i -> state[i] + stepper.gain[i]);
        }
        double allowed = 1e-10 * Spectrum.largest(state);
        double moved = 0;
        for (int i = 0; i < state.length; i++) {
            moved = Math.max(moved, Math.abs(stepper.end[i] - state[i]));
        }
        if (!(moved <= allowed) || ++forcedSteps > MAX_FORCED_STEPS) {
            // The trouble lies just ahead, where the system may be able to name it.
            double ahead = 4 * stepper.width;
            double[] beyond = new double[state.length];
            Arrays.setAll(beyond, i -> Math.max(0, state[i] + ahead * slope[i]));
            system.inspect(stepper.inside(time + ahead), beyond);
            throw stuck(time);
        }
    }

    private void count(double time, double end) {
        if (++steps % 64 == 0) {
            Cancellation.check();
        }
        if (steps > MAX_STEPS) {
            throw new SolveFailedException("the equations took more than the limit of " + Words.count(MAX_STEPS)
                    + " steps, at time " + Words.number(time, 6) + "; shorten the run");
        }
        if (++stepsInPiece % PROGRESS_EVERY == 0) {
            // At this pace the limit would be passed ten times over.
            if (time - lastProgress < 1e-3 * (end - time)) {
                throw stuck(time);
            }
            lastProgress = time;
        }
    }

    private void rescale() {
        double total = 0;
        for (int i : tiny) {
            total += state[i];
        }
        // Only a source, which is not to be scaled down again, can lift the amounts so far in one step.
        rescalings = total > NOTHING ? 0 : rescalings;
        int change = total > 0 && total < RESCALE_BELOW
                ? 1
                : rescalings > 0 && total > 1e3 * RESCALE_BELOW * RESCALE_BY ? -1 : 0;
        rescalings += change;
        for (int i = 0; change != 0 && i < tiny.length; i++) {
            state[tiny[i]] *= change > 0 ? RESCALE_BY : 1 / RESCALE_BY;
        }
    }
}
