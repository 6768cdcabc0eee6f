package org.episweep.solvers.numerics.ode;

import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.episweep.solvers.numerics.Roots;
import org.jspecify.annotations.Nullable;

/**
 * An observer's view of the step that an {@link Integrator} has just taken. The object is reused for the next step, so
 * an observer must not keep it.
 */
public final class Step {
    /** A cubic is monotone if neither end's slope is more than this times its mean slope. */
    private static final double MONOTONE_RATIO = 3;
    /** A curve that can move by no more than this share of its height within a step hides no crest that matters. */
    private static final double NEGLIGIBLE_RIPPLE = 1e-7;
    /** The parts of a step in which a crest is sought, if the slopes at its ends show none but leave room for one. */
    private static final int PARTS_SEARCHED = 6;

    private final double[] startSlope;
    private final double[] endSlope;
    private @Nullable Stepper stepper;
    private final int amounts;

    /** Work arrays for the search for a crest. */
    private final double[] trialState;

    private final double[] trialSlope;
    private double end;
    /** The time at which the step ended before any call to {@link #cutAt}. */
    private double uncutEnd;
    /** Whether the step was accepted without passing the error test, in which case it is interpolated linearly. */
    private boolean forced;

    Step(int size, int amounts) {
        this.amounts = amounts;
        startSlope = new double[size];
        endSlope = new double[size];
        trialState = new double[size];
        trialSlope = new double[size];
    }

    /** Points this view at the step that a stepper has just taken, given the slope at the start of that step. */
    void begin(Stepper method, double endTime, double[] slope, boolean wasForced) {
        stepper = method;
        end = endTime;
        uncutEnd = endTime;
        forced = wasForced;
        System.arraycopy(slope, 0, startSlope, 0, slope.length);
    }

    /** Records the slope at the end of the step. */
    void finish(double[] slope) {
        System.arraycopy(slope, 0, endSlope, 0, slope.length);
    }

    public double start() {
        return stepper().time;
    }

    public double end() {
        return end;
    }

    /** Shortens the step to end at a time within it. The integrator then stops at that time and returns to its caller.
     */
    public void cutAt(double time) {
        end = time;
    }

    boolean isCut() {
        return end < uncutEnd;
    }

    /** The state at a time within the step, with negligible amounts reported as zero. */
    public double[] stateAt(double time) {
        return zeroNegligible(rawStateAt(time));
    }

    /** Puts some components of {@link #stateAt(double)} in the same places of {@code out}. */
    public void stateAt(double time, int from, int to, double[] out) {
        rawStateAt(time, from, to, out);
        for (int i = from; i < to; i++) {
            out[i] = Math.abs(out[i]) < Integrator.REPORTED_AS_ZERO ? 0 : out[i];
        }
    }

    /**
     * Puts in {@code out} some components of a state on the tangent at one end of the whole step, which takes no
     * interpolation.
     *
     * @param offset the time from that end
     */
    public void tangentAt(boolean atEnd, double offset, int from, int to, double[] out) {
        double[] point = atEnd ? stepper().end : stepper().start;
        double[] slope = atEnd ? endSlope : startSlope;
        for (int i = from; i < to; i++) {
            double value = point[i] + offset * slope[i];
            out[i] = (i < amounts ? value : Math.abs(value)) < Integrator.REPORTED_AS_ZERO ? 0 : value;
        }
    }

    /** The value of a linear function of the state at the end of the step. A negligible value is reported as zero. */
    public double atEnd(ToDoubleFunction<double[]> sum) {
        double value = sum.applyAsDouble(isCut() ? rawStateAt(end) : stepper().end);
        return Math.abs(value) < Integrator.REPORTED_AS_ZERO ? 0 : value;
    }

    /**
     * Puts in {@code out} the change in some components from the start of the step to a time within it. It is accurate even when it is tiny
     * compared with the state.
     */
    public void gainAt(double time, int from, int to, double[] out) {
        Stepper method = stepper();
        if (time > method.time && time < uncutEnd && !forced) {
            method.incrementWithin(time, from, to, out);
            return;
        }
        double share = time <= method.time ? 0 : time < uncutEnd ? (time - method.time) / method.width : 1;
        for (int i = from; i < to; i++) {
            out[i] = share * method.increment[i];
        }
    }

    /**
     * Finds the time within the step at which a linear function of the state has a local maximum. The result is empty
     * if the function does not turn from rising to falling, or if its maximum is clearly below {@code record}.
     */
    public OptionalDouble crest(ToDoubleFunction<double[]> sum, double record) {
        double first = sum.applyAsDouble(startSlope);
        double last = sum.applyAsDouble(isCut() ? slopeAt(end) : endSlope);
        double before = sum.applyAsDouble(stepper().start);
        double after = sum.applyAsDouble(stepper().end);
        double width = uncutEnd - start();
        double reach = 4 * width * Math.max(Math.abs(first), Math.abs(last));
        if ((before > after ? before : after) + reach < record) {
            return OptionalDouble.empty();
        }
        if (first > 0 && last < 0) {
            return OptionalDouble.of(crestBetween(sum, start(), first, end, last));
        }
        if (reach <= NEGLIGIBLE_RIPPLE * Math.abs(before)
                || (!isCut() && isMonotone(after - before, first * width, last * width))) {
            return OptionalDouble.empty();
        }
        // A long step may hold both a crest and a trough.
        double time = start();
        double slope = first;
        for (int part = 1; part <= PARTS_SEARCHED; part++) {
            double next = part == PARTS_SEARCHED ? end : start() + (end - start()) * part / PARTS_SEARCHED;
            double nextSlope = part == PARTS_SEARCHED ? last : sum.applyAsDouble(slopeAt(next));
            if (slope > 0 && nextSlope < 0) {
                return OptionalDouble.of(crestBetween(sum, time, slope, next, nextSlope));
            }
            time = next;
            slope = nextSlope;
        }
        return OptionalDouble.empty();
    }

    /**
     * Whether the cubic with this rise and these slopes at its ends is surely monotone (Fritsch and Carlson 1980). The slopes
     * are in units of the step.
     */
    public static boolean isMonotone(double rise, double firstSlope, double lastSlope) {
        double sign = rise < 0 ? -1 : 1;
        double most = MONOTONE_RATIO * sign * rise;
        return sign * firstSlope >= 0 && sign * firstSlope <= most && sign * lastSlope >= 0 && sign * lastSlope <= most;
    }

    /** Finds where the slope of a linear function passes through 0, between a time when it rises and one when it falls. */
    private double crestBetween(ToDoubleFunction<double[]> sum, double from, double rising, double to, double falling) {
        return Roots.between(
                time -> {
                    if (time == from || time == to) {
                        return time == to ? falling / rising : 1;
                    }
                    // A slope smaller than the integrator's own error cannot be told from zero, so the search stops
                    // there.
                    double slope = sum.applyAsDouble(slopeAt(time));
                    return Math.abs(slope) < stepper().tolerance * Math.min(rising, -falling) ? 0 : slope / rising;
                },
                from,
                to,
                new Roots.Tolerance(1e-15, 1e-10 * (to - from)),
                "a peak");
    }

    /**
     * The state at a time within the step. Negative amounts are replaced with 0, but negligible ones are kept for the
     * integrator.
     */
    double[] rawStateAt(double time) {
        double[] state = new double[startSlope.length];
        rawStateAt(time, 0, state.length, state);
        return state;
    }

    private void rawStateAt(double time, int from, int to, double[] out) {
        gainAt(time, from, to, out);
        double[] start = stepper().start;
        for (int i = from; i < to; i++) {
            out[i] = i < amounts && start[i] + out[i] <= 0 ? 0 : start[i] + out[i];
        }
    }

    /** Replaces the negligible values in a state with 0, in place, and returns the same array. */
    double[] zeroNegligible(double[] state) {
        for (int i = 0; i < state.length; i++) {
            state[i] = Math.abs(state[i]) < Integrator.REPORTED_AS_ZERO ? 0 : state[i];
        }
        return state;
    }

    /** The slope at a time within the step, in an array that is reused. */
    private double[] slopeAt(double time) {
        OdeSystem system = stepper().system;
        rawStateAt(time, 0, system.read(), trialState);
        system.slope(stepper().clampTime(time), trialState, trialSlope);
        return trialSlope;
    }

    private Stepper stepper() {
        return Objects.requireNonNull(stepper);
    }
}
