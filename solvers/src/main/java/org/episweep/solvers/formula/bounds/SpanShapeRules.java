package org.episweep.solvers.formula.bounds;

import static org.episweep.solvers.formula.Operator.DIVIDE;
import static org.episweep.solvers.formula.Operator.MULTIPLY;
import static org.episweep.solvers.formula.Operator.NOT;
import static org.episweep.solvers.formula.Operator.SUBTRACT;

import org.episweep.solvers.formula.Operator;

/** Where each operator makes a function of time jump, bend or peak. What happens only at a single time is ignored. */
final class SpanShapeRules {
    /** Past these changes within a span, a function may peak or turn between the nodes of a quadrature rule. */
    private static final double WIDE_ARGUMENT = 4;

    private static final double WIDE_RATIO = 16;

    /** Beyond this, tanh and a decaying exp are flat to rounding. */
    private static final double FLAT = 40;

    private SpanShapeRules() {}

    static SpanShape apply(Operator operator, SpanShape x) {
        if (x.isConstant()) {
            return SpanShape.constant(operator.apply(x.low()));
        }
        boolean wide = x.high() - x.low() > WIDE_ARGUMENT;
        return switch (operator) {
            case NOT -> SpanShape.ONE.smooth(SUBTRACT, truth(x));
            case EXP -> x.smooth(operator).roughIf(wide && x.high() > -FLAT);
            case TANH -> x.smooth(operator).roughIf(wide && x.high() > -FLAT && x.low() < FLAT);
            case LOG, LOG10, SQRT ->
                x.high() < 0 ? SpanShape.UNKNOWN : nonNegative(x).smooth(operator);
            case ABS ->
                x.changesSign()
                        ? x.breakingAt(0, x.range().apply(operator))
                        : x.low() < 0 ? x.smooth(Operator.NEGATE) : x;
            case FLOOR, ROUND -> whole(operator, x);
            case SIN, COS -> x.smooth(operator).roughIf(wide);
            default -> x.smooth(operator);
        };
    }

    static SpanShape apply(Operator operator, SpanShape x, SpanShape y) {
        if (x.isConstant() && y.isConstant()) {
            return SpanShape.constant(operator.apply(x.low(), y.low()));
        }
        return switch (operator) {
            case ADD, SUBTRACT, MULTIPLY -> x.smooth(operator, y);
            case DIVIDE -> x.smooth(operator, y).roughIf(nearsZero(y));
            case POWER -> power(x, y);
            case AND -> truth(x).smooth(MULTIPLY, truth(y));
            case OR -> apply(NOT, apply(NOT, x).smooth(MULTIPLY, apply(NOT, y)));
            case MIN, MAX -> choose(operator, x, y);
            case MOD -> x.smooth(SUBTRACT, y.smooth(MULTIPLY, whole(Operator.FLOOR, apply(DIVIDE, x, y))));
            default -> compare(operator, x.smooth(SUBTRACT, y));
        };
    }

    /** 1 where the function is not 0. */
    static SpanShape truth(SpanShape x) {
        return compare(Operator.UNEQUAL, x);
    }

    private static SpanShape compare(Operator operator, SpanShape difference) {
        // A line is 0 only at one time, but anything else may stay there.
        return difference.isLine() && !difference.changesSign()
                ? SpanShape.constant(operator.apply(difference.low() < 0 ? difference.low() : difference.high(), 0))
                : difference.breakingAt(0, difference.range().apply(operator, new Interval(0, 0)));
    }

    private static SpanShape choose(Operator operator, SpanShape x, SpanShape y) {
        SpanShape excess = operator == Operator.MAX ? x.smooth(SUBTRACT, y) : y.smooth(SUBTRACT, x);
        return excess.changesSign()
                ? excess.breakingAt(0, x.range().apply(operator, y.range()))
                : excess.low() >= 0 ? x : y;
    }

    private static SpanShape whole(Operator operator, SpanShape x) {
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
                    : apply(Operator.EXP, exponent.smooth(MULTIPLY, apply(Operator.LOG, base)));
        }
        double power = exponent.low();
        if (power == 0 || power == 1) {
            return power == 0 ? SpanShape.ONE : base;
        }
        boolean whole = power == Math.rint(power);
        if (!whole && base.high() < 0) {
            return SpanShape.UNKNOWN;
        }
        SpanShape raised = (whole ? base : nonNegative(base)).smooth(Operator.POWER, exponent);
        return raised.roughIf(power < 0 && nearsZero(raised));
    }

    private static boolean nearsZero(SpanShape x) {
        return x.range().largest() > WIDE_RATIO * x.range().smallest();
    }

    /** Bounds can stray below 0 where the function does not. A closer look tells the two apart. */
    private static SpanShape nonNegative(SpanShape x) {
        return x.low() < 0 ? x.breakingAt(0, new Interval(0, x.high())) : x;
    }
}
