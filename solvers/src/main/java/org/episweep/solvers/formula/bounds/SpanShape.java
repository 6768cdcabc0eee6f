package org.episweep.solvers.formula.bounds;

import org.episweep.solvers.formula.Operator;

/**
 * What is known of a function of time over a span, beyond its range. Straight lines are tracked, so that a jump such as
 * that of {@code t > latent} is placed at once: a search for each of a million random profiles would be too slow.
 *
 * @param start its value at the start if it is a straight line, and otherwise NaN
 * @param end the same at the end
 * @param cut how far along the span, from 0 to 1, it is known to jump or bend; infinite if no such place is known
 * @param rough whether it may jump, bend or peak at a place that is not known
 */
public record SpanShape(Interval range, double start, double end, double cut, boolean rough) {
    private static final double NO_CUT = Double.POSITIVE_INFINITY;
    static final SpanShape UNKNOWN = new SpanShape(Interval.ANYTHING, Double.NaN, Double.NaN, NO_CUT, true);
    static final SpanShape ONE = constant(1);

    static SpanShape constant(double value) {
        return line(value, value);
    }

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

    /** Whether it is above 0 in some places and below 0 in others. */
    boolean changesSign() {
        return low() < 0 && high() > 0;
    }

    /** A smooth function of this one. */
    SpanShape smooth(Operator operator) {
        return operator == Operator.NEGATE && isLine() ? line(-start, -end) : with(this, range.apply(operator));
    }

    /** A smooth function of this and another. */
    SpanShape smooth(Operator operator, SpanShape other) {
        boolean straight = operator == Operator.MULTIPLY
                ? isConstant() || other.isConstant()
                : operator != Operator.POWER && (operator != Operator.DIVIDE || other.isConstant());
        return straight && isLine() && other.isLine()
                ? line(operator.apply(start, other.start), operator.apply(end, other.end))
                : with(other, range.apply(operator, other.range));
    }

    /** A function in this range, which is as smooth as this one and another. */
    SpanShape with(SpanShape other, Interval values) {
        return values.isPoint()
                ? constant(values.low())
                : new SpanShape(
                        values,
                        Double.NaN,
                        Double.NaN,
                        Math.min(cut, other.cut),
                        rough || other.rough || values.equals(Interval.ANYTHING));
    }

    /** A function in this range, which jumps or bends where this one crosses a level. */
    SpanShape breakingAt(double level, Interval values) {
        double place = (level - start) / (end - start);
        return place >= 0 && place <= 1 && !values.isPoint()
                ? new SpanShape(values, Double.NaN, Double.NaN, place, false)
                : with(this, values).roughIf(true);
    }

    SpanShape roughIf(boolean condition) {
        return condition && !isConstant() ? new SpanShape(range, Double.NaN, Double.NaN, cut, true) : this;
    }
}
