package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.episweep.solvers.numerics.Roots;
import org.jspecify.annotations.Nullable;

/** The step that an {@link Integrator} has just taken. It is reused for the next one. */
public final class Step {
    private final double[] firstSlope;
    private final double[] lastSlope;
    private @Nullable Stepper stepper;
    private final int amounts;
    private double end;
    private double planned;
    private boolean forced;

    Step(int size, int amounts) {
        this.amounts = amounts;
        firstSlope = new double[size];
        lastSlope = new double[size];
    }

    void begin(Stepper by, double endTime, double[] slope, boolean wasForced) {
        stepper = by;
        end = endTime;
        planned = endTime;
        forced = wasForced;
        System.arraycopy(slope, 0, firstSlope, 0, slope.length);
    }

    void finish(double[] slope) {
        System.arraycopy(slope, 0, lastSlope, 0, slope.length);
    }

    public double start() {
        return stepper().time;
    }

    public double end() {
        return end;
    }

    /** Ends the step, and the integrator's crossing, at a time within it. */
    public void cutAt(double time) {
        end = time;
    }

    boolean isCut() {
        return end < planned;
    }

    /** The amounts at a time within the step. */
    public double[] stateAt(double time) {
        return reported(rawStateAt(time));
    }

    /** A sum of the amounts at the end of the step. */
    public double atEnd(ToDoubleFunction<double[]> sum) {
        double value = sum.applyAsDouble(isCut() ? rawStateAt(end) : stepper().end);
        return Math.abs(value) < Integrator.NOTHING ? 0 : value;
    }

    /** The change from the start to a time within the step, with all its digits however large the amounts are. */
    public double[] gainAt(double time) {
        Stepper by = stepper();
        double[] gain = by.gain.clone();
        if (time <= by.time || forced) {
            Arrays.setAll(gain, i -> time <= by.time ? 0 : by.gain[i] * (time - by.time) / by.width);
        } else if (time < planned) {
            by.gainWithin(time, gain);
        }
        return gain;
    }

    /** The time within the step at which a sum of amounts turns from rising to falling, if that may beat a record. */
    public OptionalDouble crest(ToDoubleFunction<double[]> sum, double record) {
        double first = sum.applyAsDouble(firstSlope);
        if (!(first > 0)) {
            return OptionalDouble.empty();
        }
        double last = sum.applyAsDouble(isCut() ? slopeAt(end) : lastSlope);
        if (!(last < 0)) {
            return OptionalDouble.empty();
        }
        double higherEnd = Math.max(sum.applyAsDouble(stepper().start), sum.applyAsDouble(stepper().end));
        if (higherEnd + 4 * (end - start()) * Math.max(first, -last) < record) {
            return OptionalDouble.empty();
        }

        return OptionalDouble.of(Roots.between(
                time -> {
                    if (time == start() || time == end) {
                        return time == end ? last / first : 1;
                    }
                    // A slope within the integrator's own error is as near to the crest as can be told.
                    double slope = sum.applyAsDouble(slopeAt(time));
                    return Math.abs(slope) < stepper().tolerance * Math.min(first, -last) ? 0 : slope / first;
                },
                start(),
                end,
                new Roots.Tolerance(1e-15, 1e-10 * (end - start())),
                "a peak"));
    }

    /** By how much the slope of a sum of amounts falls over the step. */
    public double bend(ToDoubleFunction<double[]> sum) {
        return sum.applyAsDouble(firstSlope) - sum.applyAsDouble(lastSlope);
    }

    double[] rawStateAt(double time) {
        double[] state = gainAt(time);
        double[] start = stepper().start;
        for (int i = 0; i < state.length; i++) {
            state[i] = i < amounts && start[i] + state[i] <= 0 ? 0 : start[i] + state[i];
        }
        return state;
    }

    double[] reported(double[] state) {
        for (int i = 0; i < state.length; i++) {
            state[i] = Math.abs(state[i]) < Integrator.NOTHING ? 0 : state[i];
        }
        return state;
    }

    private double[] slopeAt(double time) {
        double[] slope = new double[firstSlope.length];
        stepper().system.slope(stepper().inside(time), rawStateAt(time), slope);
        return slope;
    }

    private Stepper stepper() {
        return Objects.requireNonNull(stepper);
    }
}
