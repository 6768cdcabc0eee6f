package org.episweep.solvers.network;

/**
 * What is known of a function of time over a span, without sampling it. Bounds hold but for rounding.
 *
 * @param start its value at the start if it is a straight line, and otherwise NaN
 * @param end the same at the end
 * @param cut how far along the span, from 0 to 1, it is known to jump or bend; infinite if no such place is known
 * @param rough whether it may jump, bend or peak at a place that is not known
 */
record Enclosure(double low, double high, double start, double end, double cut, boolean rough) {
    private static final double NO_CUT = Double.POSITIVE_INFINITY;

    static final Enclosure UNKNOWN =
            new Enclosure(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Double.NaN, Double.NaN, NO_CUT, true);
    static final Enclosure ZERO = constant(0);
    static final Enclosure ONE = constant(1);

    static Enclosure constant(double value) {
        return line(value, value);
    }

    static Enclosure line(double start, double end) {
        return Double.isNaN(start) || Double.isNaN(end)
                ? UNKNOWN
                : new Enclosure(Math.min(start, end), Math.max(start, end), start, end, NO_CUT, false);
    }

    /** A smooth function of this one, between two bounds in either order. */
    Enclosure mapped(double bound, double otherBound) {
        return with(this, bound, otherBound);
    }

    /** A smooth function of this and another, between two bounds in either order. */
    Enclosure with(Enclosure other, double bound, double otherBound) {
        if (bound == otherBound) {
            return constant(bound);
        }
        boolean known = !Double.isNaN(bound) && !Double.isNaN(otherBound);
        return new Enclosure(
                known ? Math.min(bound, otherBound) : Double.NEGATIVE_INFINITY,
                known ? Math.max(bound, otherBound) : Double.POSITIVE_INFINITY,
                Double.NaN,
                Double.NaN,
                Math.min(cut, other.cut),
                rough || other.rough || !known);
    }

    /** A function between two bounds, which jumps or bends where this one crosses a level. */
    Enclosure breakingAt(double level, double bound, double otherBound) {
        Enclosure broken = mapped(bound, otherBound);
        double place = (level - start) / (end - start);
        return place >= 0 && place <= 1 && !broken.isConstant()
                ? new Enclosure(broken.low, broken.high, Double.NaN, Double.NaN, place, false)
                : broken.roughIf(true);
    }

    Enclosure roughIf(boolean condition) {
        return condition && !isConstant() ? new Enclosure(low, high, Double.NaN, Double.NaN, cut, true) : this;
    }

    boolean isConstant() {
        return low == high;
    }

    boolean isLine() {
        return !Double.isNaN(start);
    }

    /** Whether it is above 0 in some places and below 0 in others. */
    boolean changesSign() {
        return low < 0 && high > 0;
    }

    Enclosure negated() {
        return isLine() ? line(-start, -end) : mapped(-low, -high);
    }

    Enclosure plus(Enclosure other) {
        return isLine() && other.isLine()
                ? line(start + other.start, end + other.end)
                : with(other, low + other.low, high + other.high);
    }

    Enclosure minus(Enclosure other) {
        return plus(other.negated());
    }

    /** A factor that is 0 all over the span switches the other off, even where that is undefined. */
    Enclosure times(Enclosure other) {
        if (isLine() && other.isLine() && (isConstant() || other.isConstant())) {
            return line(start * other.start, end * other.end);
        }
        double a = product(low, other.low);
        double b = product(low, other.high);
        double c = product(high, other.low);
        double d = product(high, other.high);
        return with(other, Math.min(Math.min(a, b), Math.min(c, d)), Math.max(Math.max(a, b), Math.max(c, d)));
    }

    private static double product(double x, double y) {
        return x == 0 || y == 0 ? 0 : x * y;
    }
}
