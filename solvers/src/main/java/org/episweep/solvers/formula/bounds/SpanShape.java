package org.episweep.solvers.formula.bounds;

import org.episweep.solvers.formula.Operator;

/**
 * What is known about a function of time over a span: its range, whether it is a straight line, and where it is not
 * smooth. Tracking straight lines gives the time of a jump such as {@code t > latent} directly. Searching for the jump
 * in each of a million random profiles would be too slow.
 *
 * @param range bounds on the function's values
 * @param start the value at the start of the span if the function is a straight line, and otherwise NaN
 * @param end the value at the end of the span if the function is a straight line, and otherwise NaN
 * @param cut the position of a known jump or kink, as a fraction of the span from 0 to 1; infinite if none is known
 * @param rough whether the function may have a jump, a kink or a narrow peak at an unknown position
 */
public record SpanShape(Interval range, double start, double end, double cut, boolean rough) {
    private static final double NO_CUT = Double.POSITIVE_INFINITY;
    static final SpanShape UNKNOWN = new SpanShape(Interval.UNBOUNDED, Double.NaN, Double.NaN, NO_CUT, true);
    static final SpanShape ONE = constant(1);

    static SpanShape constant(double value) {
        return line(value, value);
    }

    /** The straight line between two values, or {@link #UNKNOWN} if either value is NaN. */
    static SpanShape line(double start, double end) {
        return Double.isNaN(start) || Double.isNaN(end)
                ? UNKNOWN
                : new SpanShape(Interval.of(start, end), start, end, NO_CUT, false);
    }

    public double low() {
        return range.low();
    }

    public double high() {
        return range.high();
    }

    public boolean isConstant() {
        return range.isPoint();
    }

    public boolean isLine() {
        return !Double.isNaN(start);
    }

    /** Whether the range includes both negative and positive values. */
    boolean changesSign() {
        return low() < 0 && high() > 0;
    }

    /** The shape that results from applying a smooth one-argument operator to this function. */
    SpanShape applySmooth(Operator operator) {
        return operator == Operator.NEGATE && isLine() ? line(-start, -end) : combinedWith(this, range.apply(operator));
    }

    /** The shape that results from applying a smooth two-argument operator to this function and another. */
    SpanShape applySmooth(Operator operator, SpanShape other) {
        boolean straight = switch (operator) {
            case ADD, SUBTRACT -> true;
            case MULTIPLY -> isConstant() || other.isConstant();
            case DIVIDE -> other.isConstant();
            case POWER,
                    NEGATE,
                    LESS,
                    AT_MOST,
                    GREATER,
                    AT_LEAST,
                    EQUAL,
                    UNEQUAL,
                    AND,
                    OR,
                    NOT,
                    IF,
                    EXP,
                    LOG,
                    LOG10,
                    SQRT,
                    ABS,
                    FLOOR,
                    ROUND,
                    MIN,
                    MAX,
                    MOD,
                    SIN,
                    COS,
                    TAN,
                    TANH -> false;
        };
        return straight && isLine() && other.isLine()
                ? line(operator.apply(start, other.start), operator.apply(end, other.end))
                : combinedWith(other, range.apply(operator, other.range));
    }

    /**
     * The shape of a function with the given range, which has the jumps and kinks of both this function and the other.
     */
    SpanShape combinedWith(SpanShape other, Interval values) {
        return values.isPoint()
                ? constant(values.low())
                : new SpanShape(
                        values,
                        Double.NaN,
                        Double.NaN,
                        Math.min(cut, other.cut),
                        rough || other.rough || values.equals(Interval.UNBOUNDED));
    }

    /**
     * The shape of a function with the given range, which has a jump or kink where this function crosses a level. The
     * position is known if this function is a straight line, and otherwise the result is {@link #rough}.
     */
    SpanShape breakingAt(double level, Interval values) {
        double place = (level - start) / (end - start);
        return place >= 0 && place <= 1 && !values.isPoint()
                ? new SpanShape(values, Double.NaN, Double.NaN, place, false)
                : combinedWith(this, values).roughIf(true);
    }

    /** This shape, marked as {@link #rough} if the condition holds and the function is not constant. */
    SpanShape roughIf(boolean condition) {
        return condition && !isConstant() ? new SpanShape(range, Double.NaN, Double.NaN, cut, true) : this;
    }
}
