package org.episweep.solvers.numerics.ode;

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
    private double end;

    Step(int size) {
        firstSlope = new double[size];
        lastSlope = new double[size];
    }

    void begin(Stepper by, double endTime, double[] slope) {
        stepper = by;
        end = endTime;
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

    /** The amounts at a time within the step. */
    public double[] stateAt(double time) {
        return Integrator.reported(rawStateAt(time));
    }

    /** The time within the step at which a sum of amounts turns from rising to falling, if that may beat a record. */
    public OptionalDouble crest(ToDoubleFunction<double[]> sum, double record) {
        double first = sum.applyAsDouble(firstSlope);
        double last = sum.applyAsDouble(lastSlope);
        if (!(first > 0 && last < 0)) {
            return OptionalDouble.empty();
        }
        double higherEnd = Math.max(sum.applyAsDouble(stepper().start), sum.applyAsDouble(stepper().end));
        if (higherEnd + 4 * (end - start()) * Math.max(first, -last) < record) {
            return OptionalDouble.empty();
        }
        double[] slope = new double[firstSlope.length];
        return OptionalDouble.of(Roots.between(
                time -> {
                    if (time == start() || time == end) {
                        return time == end ? last / first : 1;
                    }
                    stepper().system.slope(stepper().inside(time), rawStateAt(time), slope);
                    return sum.applyAsDouble(slope) / first;
                },
                start(),
                end,
                new Roots.Tolerance(1e-15, 1e-10 * (end - start())),
                "a peak"));
    }

    private double[] rawStateAt(double time) {
        Stepper by = stepper();
        double[] state = (time <= by.time ? by.start : by.end).clone();
        if (time > by.time && time < end) {
            by.stateAt(time, state);
        }
        for (int i = 0; i < state.length; i++) {
            state[i] = Math.max(0, state[i]);
        }
        return state;
    }

    private Stepper stepper() {
        return Objects.requireNonNull(stepper);
    }
}
