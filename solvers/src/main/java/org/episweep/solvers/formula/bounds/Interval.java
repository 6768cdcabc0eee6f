package org.episweep.solvers.formula.bounds;

import org.episweep.solvers.formula.Operator;
import org.hipparchus.util.FastMath;

/**
 * A range that holds every value that an operator gives for arguments in other ranges. Undefined values are left out.
 *
 * <p>Rounding keeps the order of sums, products and quotients, so their bounds hold for the computed values exactly.
 * Those of the other functions hold to a unit or two in the last place.
 */
public record Interval(double low, double high) {
    static final Interval ANYTHING = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    private static final Interval FALSE = new Interval(0, 0);
    private static final Interval TRUE = new Interval(1, 1);
    private static final Interval UNDECIDED = new Interval(0, 1);

    /** The range between two numbers, in either order. */
    public static Interval of(double a, double b) {
        return a <= b ? new Interval(a, b) : b < a ? new Interval(b, a) : ANYTHING;
    }

    boolean isPoint() {
        return low == high;
    }

    boolean holdsZero() {
        return low <= 0 && high >= 0;
    }

    boolean isZero() {
        return low == 0 && high == 0;
    }

    public double largest() {
        return Math.max(Math.abs(low), Math.abs(high));
    }

    double smallest() {
        return holdsZero() ? 0 : Math.min(Math.abs(low), Math.abs(high));
    }

    Interval hull(Interval other) {
        return new Interval(Math.min(low, other.low), Math.max(high, other.high));
    }

    Interval apply(Operator operator) {
        return switch (operator) {
            case NOT -> truth(isZero(), !holdsZero());
            case ABS -> of(smallest(), largest());
            case LOG, LOG10, SQRT -> of(operator.apply(Math.max(0, low)), operator.apply(high));
            case SIN -> wave(operator, Math.PI / 2);
            case COS -> wave(operator, 0);
            case TAN -> meets(Math.PI / 2, Math.PI) ? ANYTHING : monotonic(operator);
            default -> monotonic(operator);
        };
    }

    Interval apply(Operator operator, Interval b) {
        return switch (operator) {
            case ADD -> of(low + b.low, high + b.high);
            case SUBTRACT -> of(low - b.high, high - b.low);
            case MULTIPLY -> times(b);
            case DIVIDE -> over(b);
            case POWER -> power(b);
            case LESS -> truth(high < b.low, low >= b.high);
            case AT_MOST -> truth(high <= b.low, low > b.high);
            case GREATER -> b.apply(Operator.LESS, this);
            case AT_LEAST -> b.apply(Operator.AT_MOST, this);
            case EQUAL -> truth(isPoint() && b.isPoint() && low == b.low, high < b.low || low > b.high);
            case UNEQUAL -> apply(Operator.EQUAL, b).apply(Operator.NOT);
            case AND -> truth(!holdsZero() && !b.holdsZero(), isZero() || b.isZero());
            case OR -> truth(!holdsZero() || !b.holdsZero(), isZero() && b.isZero());
            case MIN, MAX -> of(operator.apply(low, b.low), operator.apply(high, b.high));
            case MOD -> mod(b);
            default -> throw new IllegalStateException(operator + " does not take two arguments");
        };
    }

    /** The whole number of divisors that {@code mod} takes off, or NaN if that changes within the ranges. */
    double turns(Interval divisor) {
        double first = turns(low, divisor.low);
        boolean same = first == turns(high, divisor.low)
                && (divisor.isPoint() || (first == turns(low, divisor.high) && first == turns(high, divisor.high)));
        return same && !divisor.holdsZero() ? first : Double.NaN;
    }

    private static double turns(double x, double divisor) {
        return Math.rint((x - Operator.mod(x, divisor)) / divisor);
    }

    private Interval mod(Interval divisor) {
        return Double.isNaN(turns(divisor)) ? FALSE.hull(divisor) : corners(Operator.MOD, divisor);
    }

    private Interval times(Interval b) {
        if (low >= 0 && b.low >= 0) {
            return new Interval(product(low, b.low), product(high, b.high));
        }
        return of(product(low, b.low), product(low, b.high)).hull(of(product(high, b.low), product(high, b.high)));
    }

    private Interval over(Interval b) {
        if (isZero()) {
            return this;
        }
        if (low >= 0 && b.low >= 0) {
            return of(low == 0 ? 0 : low / Math.abs(b.high), high / Math.abs(b.low));
        }
        return b.holdsZero() ? ANYTHING : corners(Operator.DIVIDE, b);
    }

    private Interval power(Interval exponent) {
        if (exponent.isPoint() && exponent.low == Math.rint(exponent.low)) {
            if (exponent.low % 2 == 0) {
                return apply(Operator.ABS).corners(Operator.POWER, exponent);
            }
            return exponent.low < 0 && holdsZero() ? ANYTHING : corners(Operator.POWER, exponent);
        }
        return low < 0 && !exponent.isPoint()
                ? ANYTHING
                : new Interval(Math.max(0, low), high).corners(Operator.POWER, exponent);
    }

    private Interval corners(Operator operator, Interval b) {
        Interval first = of(operator.apply(low, b.low), operator.apply(high, b.low));
        return b.isPoint() ? first : first.hull(of(operator.apply(low, b.high), operator.apply(high, b.high)));
    }

    private Interval monotonic(Operator operator) {
        return of(operator.apply(low), operator.apply(high));
    }

    private Interval wave(Operator operator, double crest) {
        boolean top = meets(crest, 2 * Math.PI);
        boolean bottom = meets(crest + Math.PI, 2 * Math.PI);
        Interval ends = top && bottom ? FALSE : monotonic(operator);
        return new Interval(bottom ? -1 : ends.low, top ? 1 : ends.high);
    }

    /** Whether the range may hold {@code first} plus a multiple of {@code spacing}. */
    private boolean meets(double first, double spacing) {
        double slack = isPoint() ? 0 : 1e-15 * (1 + largest());
        return !(Math.floor((high + slack - first) / spacing) < Math.ceil((low - slack - first) / spacing));
    }

    Interval expm1() {
        return of(FastMath.expm1(low), FastMath.expm1(high));
    }

    Interval log1p() {
        return of(FastMath.log1p(Math.max(-1, low)), FastMath.log1p(high));
    }

    /** An unbounded end is never reached, so zero times it is zero. */
    private static double product(double a, double b) {
        return a == 0 || b == 0 ? 0 : a * b;
    }

    private static Interval truth(boolean always, boolean never) {
        return always ? TRUE : never ? FALSE : UNDECIDED;
    }
}
