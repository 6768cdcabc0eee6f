package org.episweep.solvers.formula.bounds;

import static org.episweep.solvers.formula.Operator.DIVIDE;
import static org.episweep.solvers.formula.Operator.MULTIPLY;
import static org.episweep.solvers.formula.Operator.NOT;
import static org.episweep.solvers.formula.Operator.SUBTRACT;

import org.episweep.solvers.formula.Operator;

/**
 * The rules by which each operator turns the {@link SpanShape}s of its arguments into the shape of its result. A value
 * taken only at an isolated time is ignored, because it does not affect an integral.
 */
final class SpanShapeRules {
    /**
     * If the argument of exp, tanh, sin or cos ranges more widely than this, the function may peak between the nodes of
     * a quadrature rule. A lower limit is safer, but makes more panels.
     */
    private static final double WIDE_ARGUMENT = 4;

    /** A denominator that changes by more than this factor within a span may be near a pole. */
    private static final double WIDE_RATIO = 16;

    /** Beyond an argument of this size, tanh and a decaying exp are constant to within rounding. */
    private static final double SATURATED_ARGUMENT = 40;

    private SpanShapeRules() {}

    /** The shape of the result of a one-argument operator. */
    static SpanShape apply(Operator operator, SpanShape x) {
        if (x.isConstant()) {
            return SpanShape.constant(operator.apply(x.low()));
        }
        boolean wide = x.high() - x.low() > WIDE_ARGUMENT;
        return switch (operator) {
            case NOT -> SpanShape.ONE.applySmooth(SUBTRACT, truth(x));
            case EXP -> x.applySmooth(operator).roughIf(wide && x.high() > -SATURATED_ARGUMENT);
            case TANH ->
                x.applySmooth(operator).roughIf(wide && x.high() > -SATURATED_ARGUMENT && x.low() < SATURATED_ARGUMENT);
            case LOG, LOG10, SQRT ->
                x.high() < 0 ? SpanShape.UNKNOWN : nonNegative(x).applySmooth(operator);
            case ABS ->
                x.changesSign()
                        ? x.breakingAt(0, x.range().apply(operator))
                        : x.low() < 0 ? x.applySmooth(Operator.NEGATE) : x;
            case FLOOR, ROUND -> floorOrRound(operator, x);
            case SIN, COS -> x.applySmooth(operator).roughIf(wide);
            case NEGATE, TAN -> x.applySmooth(operator);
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

    /** The shape of the result of a two-argument operator. */
    static SpanShape apply(Operator operator, SpanShape x, SpanShape y) {
        if (x.isConstant() && y.isConstant()) {
            return SpanShape.constant(operator.apply(x.low(), y.low()));
        }
        return switch (operator) {
            case ADD, SUBTRACT, MULTIPLY -> x.applySmooth(operator, y);
            case DIVIDE -> x.applySmooth(operator, y).roughIf(nearsZero(y));
            case POWER -> power(x, y);
            case AND -> truth(x).applySmooth(MULTIPLY, truth(y));
            case OR -> apply(NOT, apply(NOT, x).applySmooth(MULTIPLY, apply(NOT, y)));
            case MIN, MAX -> minOrMax(operator, x, y);
            case MOD ->
                x.applySmooth(SUBTRACT, y.applySmooth(MULTIPLY, floorOrRound(Operator.FLOOR, apply(DIVIDE, x, y))));
            case LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL -> compare(operator, x.applySmooth(SUBTRACT, y));
            case NEGATE, NOT, EXP, LOG, LOG10, SQRT, ABS, FLOOR, ROUND, SIN, COS, TAN, TANH, IF ->
                throw operator.wrongArity();
        };
    }

    /** The shape of the truth value of x, which is 1 where x is not 0 and 0 elsewhere. */
    static SpanShape truth(SpanShape x) {
        return compare(Operator.UNEQUAL, x);
    }

    /** The shape of a comparison, given the shape of its left side minus its right side. */
    private static SpanShape compare(Operator operator, SpanShape difference) {
        // A sloping line touches 0 only at one time, which can be ignored. Any other function may stay at 0.
        return difference.isLine() && !difference.changesSign()
                ? SpanShape.constant(operator.apply(difference.low() < 0 ? difference.low() : difference.high(), 0))
                : difference.breakingAt(0, difference.range().apply(operator, new Interval(0, 0)));
    }

    /** The shape of the minimum or maximum of two functions, which has a kink where they cross. */
    private static SpanShape minOrMax(Operator operator, SpanShape x, SpanShape y) {
        SpanShape excess = operator == Operator.MAX ? x.applySmooth(SUBTRACT, y) : y.applySmooth(SUBTRACT, x);
        return excess.changesSign()
                ? excess.breakingAt(0, x.range().apply(operator, y.range()))
                : excess.low() >= 0 ? x : y;
    }

    /** The shape of floor(x) or round(x). If there are several jumps in the span, a middle one is reported. */
    private static SpanShape floorOrRound(Operator operator, SpanShape x) {
        double shift = operator == Operator.ROUND ? 0.5 : 0;
        double least = Math.floor(x.low() + shift);
        if (x.isLine() && x.high() + shift <= least + 1) {
            return SpanShape.constant(least);
        }
        double level = Math.max(least + 1, Math.floor((x.low() + x.high()) / 2 + shift));
        return x.breakingAt(level - shift, x.range().apply(operator));
    }

    private static SpanShape power(SpanShape base, SpanShape exponent) {
        if (!exponent.isConstant()) {
            return base.low() < 0
                    ? SpanShape.UNKNOWN
                    : apply(Operator.EXP, exponent.applySmooth(MULTIPLY, apply(Operator.LOG, base)));
        }
        double power = exponent.low();
        if (power == 0 || power == 1) {
            return power == 0 ? SpanShape.ONE : base;
        }
        boolean whole = power == Math.rint(power);
        if (!whole && base.high() < 0) {
            return SpanShape.UNKNOWN;
        }
        SpanShape raised = (whole ? base : nonNegative(base)).applySmooth(Operator.POWER, exponent);
        return raised.roughIf(power < 0 && nearsZero(raised));
    }

    /**
     * Whether a function's smallest magnitude is so far below its largest that dividing by it may give a narrow peak.
     */
    private static boolean nearsZero(SpanShape x) {
        return x.range().maxMagnitude() > WIDE_RATIO * x.range().minMagnitude();
    }

    /**
     * Clips a range at 0 for a logarithm or a root. Interval bounds can go below 0 where the function does not, so the
     * result is marked as not smooth, which makes the caller look at a shorter span.
     */
    private static SpanShape nonNegative(SpanShape x) {
        return x.low() < 0 ? x.breakingAt(0, new Interval(0, x.high())) : x;
    }
}
