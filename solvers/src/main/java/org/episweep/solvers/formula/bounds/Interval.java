package org.episweep.solvers.formula.bounds;

import org.episweep.solvers.formula.Operator;
import org.hipparchus.util.FastMath;

/**
 * A closed interval of numbers, with the operations of interval arithmetic (Moore 1966, Interval Analysis). The result
 * of an operation contains every defined value that the operator gives for arguments in the operand intervals.
 *
 * <p>Rounding is monotonic for sums, products and quotients, so their bounds hold exactly for the computed values. The
 * bounds of other functions hold to one or two units in the last place.
 */
public record Interval(double low, double high) {
    static final Interval UNBOUNDED = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    private static final Interval FALSE = new Interval(0, 0);
    private static final Interval TRUE = new Interval(1, 1);
    private static final Interval UNDECIDED = new Interval(0, 1);

    /** The interval between two numbers given in either order, or the whole real line if either is NaN. */
    public static Interval of(double a, double b) {
        return a <= b ? new Interval(a, b) : b < a ? new Interval(b, a) : UNBOUNDED;
    }

    boolean isPoint() {
        return low == high;
    }

    boolean containsZero() {
        return low <= 0 && high >= 0;
    }

    boolean isZero() {
        return low == 0 && high == 0;
    }

    /** The largest absolute value in the interval. */
    public double maxMagnitude() {
        return Math.max(Math.abs(low), Math.abs(high));
    }

    /** The smallest absolute value in the interval. */
    double minMagnitude() {
        return containsZero() ? 0 : Math.min(Math.abs(low), Math.abs(high));
    }

    /** The smallest interval that contains both this interval and the other. */
    Interval hull(Interval other) {
        return new Interval(Math.min(low, other.low), Math.max(high, other.high));
    }

    /** Bounds the values of a one-argument operator over this interval. */
    Interval apply(Operator operator) {
        return switch (operator) {
            case NOT -> truth(isZero(), !containsZero());
            case ABS -> of(minMagnitude(), maxMagnitude());
            case LOG, LOG10, SQRT -> of(operator.apply(Math.max(0, low)), operator.apply(high));
            case SIN -> sinusoid(operator, Math.PI / 2);
            case COS -> sinusoid(operator, 0);
            case TAN -> containsLatticePoint(Math.PI / 2, Math.PI) ? UNBOUNDED : monotonic(operator);
            case NEGATE, EXP, FLOOR, ROUND, TANH -> monotonic(operator);
            case ADD,
                    SUBTRACT,
                    MULTIPLY,
                    DIVIDE,
                    POWER,
                    LESS,
                    AT_MOST,
                    GREATER,
                    AT_LEAST,
                    EQUAL,
                    UNEQUAL,
                    AND,
                    OR,
                    MIN,
                    MAX,
                    MOD,
                    IF -> throw operator.wrongArity();
        };
    }

    /**
     * Bounds the values of a two-argument operator whose left argument is in this interval and whose right argument is
     * in {@code b}.
     */
    Interval apply(Operator operator, Interval b) {
        return switch (operator) {
            case ADD -> of(low + b.low, high + b.high);
            case SUBTRACT -> of(low - b.high, high - b.low);
            case MULTIPLY -> times(b);
            case DIVIDE -> dividedBy(b);
            case POWER -> power(b);
            case LESS -> truth(high < b.low, low >= b.high);
            case AT_MOST -> truth(high <= b.low, low > b.high);
            case GREATER -> b.apply(Operator.LESS, this);
            case AT_LEAST -> b.apply(Operator.AT_MOST, this);
            case EQUAL -> truth(isPoint() && b.isPoint() && low == b.low, high < b.low || low > b.high);
            case UNEQUAL -> apply(Operator.EQUAL, b).apply(Operator.NOT);
            case AND -> truth(!containsZero() && !b.containsZero(), isZero() || b.isZero());
            case OR -> truth(!containsZero() || !b.containsZero(), isZero() && b.isZero());
            case MIN, MAX -> of(operator.apply(low, b.low), operator.apply(high, b.high));
            case MOD -> mod(b);
            case NEGATE, NOT, EXP, LOG, LOG10, SQRT, ABS, FLOOR, ROUND, SIN, COS, TAN, TANH, IF ->
                throw operator.wrongArity();
        };
    }

    /**
     * The value of floor(x / divisor) for x in this interval, or NaN if it is not the same throughout the two
     * intervals.
     */
    double floorQuotient(Interval divisor) {
        double first = floorQuotient(low, divisor.low);
        boolean same = first == floorQuotient(high, divisor.low)
                && (divisor.isPoint()
                        || (first == floorQuotient(low, divisor.high) && first == floorQuotient(high, divisor.high)));
        return same && !divisor.containsZero() ? first : Double.NaN;
    }

    /** Computes floor(x / divisor) from the remainder, so that it always agrees with {@link Operator#mod}. */
    private static double floorQuotient(double x, double divisor) {
        return Math.rint((x - Operator.mod(x, divisor)) / divisor);
    }

    private Interval mod(Interval divisor) {
        return Double.isNaN(floorQuotient(divisor)) ? FALSE.hull(divisor) : hullOfCorners(Operator.MOD, divisor);
    }

    private Interval times(Interval b) {
        if (low >= 0 && b.low >= 0) {
            return new Interval(product(low, b.low), product(high, b.high));
        }
        return of(product(low, b.low), product(low, b.high)).hull(of(product(high, b.low), product(high, b.high)));
    }

    /** Bounds the quotient of this interval by {@code b}. */
    private Interval dividedBy(Interval b) {
        if (isZero()) {
            return this;
        }
        if (low >= 0 && b.low >= 0) {
            return of(low == 0 ? 0 : low / Math.abs(b.high), high / Math.abs(b.low));
        }
        return b.containsZero() ? UNBOUNDED : hullOfCorners(Operator.DIVIDE, b);
    }

    private Interval power(Interval exponent) {
        if (exponent.isPoint() && exponent.low == Math.rint(exponent.low)) {
            if (exponent.low % 2 == 0) {
                return apply(Operator.ABS).hullOfCorners(Operator.POWER, exponent);
            }
            return exponent.low < 0 && containsZero() ? UNBOUNDED : hullOfCorners(Operator.POWER, exponent);
        }
        return low < 0 && !exponent.isPoint()
                ? UNBOUNDED
                : new Interval(Math.max(0, low), high).hullOfCorners(Operator.POWER, exponent);
    }

    /** Bounds an operator that is monotonic in each argument, from its values at the ends of the two intervals. */
    private Interval hullOfCorners(Operator operator, Interval b) {
        Interval first = of(operator.apply(low, b.low), operator.apply(high, b.low));
        return b.isPoint() ? first : first.hull(of(operator.apply(low, b.high), operator.apply(high, b.high)));
    }

    /** Bounds a monotonic function from its values at the two ends of this interval. */
    private Interval monotonic(Operator operator) {
        return of(operator.apply(low), operator.apply(high));
    }

    /** Bounds the sine or the cosine, given an argument at which that function has a maximum. */
    private Interval sinusoid(Operator operator, double crest) {
        boolean top = containsLatticePoint(crest, 2 * Math.PI);
        boolean bottom = containsLatticePoint(crest + Math.PI, 2 * Math.PI);
        Interval ends = top && bottom ? FALSE : monotonic(operator);
        return new Interval(bottom ? -1 : ends.low, top ? 1 : ends.high);
    }

    /**
     * Whether this interval may contain {@code first} plus a whole multiple of {@code spacing}, allowing for rounding.
     */
    private boolean containsLatticePoint(double first, double spacing) {
        double slack = isPoint() ? 0 : 1e-15 * (1 + maxMagnitude());
        return !(Math.floor((high + slack - first) / spacing) < Math.ceil((low - slack - first) / spacing));
    }

    Interval expm1() {
        return of(FastMath.expm1(low), FastMath.expm1(high));
    }

    Interval log1p() {
        return of(FastMath.log1p(Math.max(-1, low)), FastMath.log1p(high));
    }

    /** Multiplies two ends of intervals. An infinite end is never attained, so zero times infinity counts as zero. */
    private static double product(double a, double b) {
        return a == 0 || b == 0 ? 0 : a * b;
    }

    /** The interval of a truth value: 1 if it always holds, 0 if it never holds, and otherwise [0, 1]. */
    private static Interval truth(boolean always, boolean never) {
        return always ? TRUE : never ? FALSE : UNDECIDED;
    }
}
