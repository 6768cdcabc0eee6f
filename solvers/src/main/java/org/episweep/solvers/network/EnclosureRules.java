package org.episweep.solvers.network;

import org.episweep.solvers.formula.Operator;

/** What each operator of the formula language does to enclosures. What happens only at a single time is ignored. */
final class EnclosureRules {
    /** Past these changes within a span, a function may peak or turn between the nodes of a quadrature rule. */
    private static final double WIDE_ARGUMENT = 4;

    private static final double WIDE_RATIO = 16;

    /** Beyond this, tanh and a decaying exp are flat to rounding. */
    private static final double FLAT = 40;

    private EnclosureRules() {}

    static Enclosure apply(Operator operator, Enclosure x) {
        if (x.isConstant()) {
            return Enclosure.constant(operator.apply(x.low()));
        }
        boolean wide = x.high() - x.low() > WIDE_ARGUMENT;
        return switch (operator) {
            case NEGATE -> x.negated();
            case NOT -> Enclosure.ONE.minus(truth(x));
            case EXP -> monotone(operator, x).roughIf(wide && x.high() > -FLAT);
            case TANH -> monotone(operator, x).roughIf(wide && x.high() > -FLAT && x.low() < FLAT);
            case LOG, LOG10, SQRT -> x.high() < 0 ? Enclosure.UNKNOWN : monotone(operator, nonNegative(x));
            case ABS ->
                x.changesSign() ? x.breakingAt(0, 0, Math.max(-x.low(), x.high())) : x.low() < 0 ? x.negated() : x;
            case FLOOR -> floor(x);
            case ROUND -> floor(x.plus(Enclosure.constant(0.5)));
            case SIN -> wave(operator, x, Math.PI / 2).roughIf(wide);
            case COS -> wave(operator, x, 0).roughIf(wide);
            case TAN -> passes(x, Math.PI / 2, Math.PI) ? Enclosure.UNKNOWN : monotone(operator, x);
            default -> throw new IllegalStateException(operator + " does not take one argument");
        };
    }

    static Enclosure apply(Operator operator, Enclosure x, Enclosure y) {
        if (x.isConstant() && y.isConstant()) {
            return Enclosure.constant(operator.apply(x.low(), y.low()));
        }
        return switch (operator) {
            case ADD -> x.plus(y);
            case SUBTRACT -> x.minus(y);
            case MULTIPLY -> x.times(y);
            case DIVIDE -> x.times(reciprocal(y));
            case POWER -> power(x, y);
            case LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL -> compare(operator, x.minus(y));
            case AND -> truth(x).times(truth(y));
            case OR -> apply(Operator.NOT, apply(Operator.NOT, x).times(apply(Operator.NOT, y)));
            case MIN -> larger(x.negated(), y.negated()).negated();
            case MAX -> larger(x, y);
            case MOD -> x.minus(y.times(floor(x.times(reciprocal(y)))));
            default -> throw new IllegalStateException(operator + " does not take two arguments");
        };
    }

    /** 1 where the function is not 0. */
    static Enclosure truth(Enclosure x) {
        return compare(Operator.UNEQUAL, x);
    }

    private static Enclosure compare(Operator operator, Enclosure difference) {
        if (!difference.changesSign()) {
            double atLow = operator.apply(difference.low(), 0);
            double atHigh = operator.apply(difference.high(), 0);
            // A line is 0 only at one time, but anything else may stay there.
            if (atLow == atHigh || difference.isLine()) {
                return Enclosure.constant(difference.low() < 0 ? atLow : atHigh);
            }
        }
        return difference.breakingAt(0, 0, 1);
    }

    private static Enclosure larger(Enclosure x, Enclosure y) {
        Enclosure difference = x.minus(y);
        if (difference.changesSign()) {
            return difference.breakingAt(0, Math.max(x.low(), y.low()), Math.max(x.high(), y.high()));
        }
        return difference.low() >= 0 ? x : y;
    }

    private static Enclosure floor(Enclosure x) {
        double least = Math.floor(x.low());
        if (x.high() < least + 1 || (x.high() == least + 1 && x.isLine())) {
            return Enclosure.constant(least);
        }
        return x.breakingAt(Math.max(least + 1, Math.floor((x.low() + x.high()) / 2)), least, Math.floor(x.high()));
    }

    private static Enclosure reciprocal(Enclosure x) {
        if (x.changesSign() || (x.low() == 0 && x.high() == 0)) {
            return Enclosure.UNKNOWN;
        }
        double sign = x.high() > 0 ? 1 : -1;
        double near = Math.min(Math.abs(x.low()), Math.abs(x.high()));
        double far = Math.max(Math.abs(x.low()), Math.abs(x.high()));
        return x.mapped(sign / near, sign / far).roughIf(far > WIDE_RATIO * near);
    }

    private static Enclosure power(Enclosure base, Enclosure exponent) {
        if (!exponent.isConstant()) {
            return base.low() < 0 ? Enclosure.UNKNOWN : apply(Operator.EXP, exponent.times(apply(Operator.LOG, base)));
        }
        double power = exponent.low();
        if (power == 0 || power == 1) {
            return power == 0 ? Enclosure.ONE : base;
        }
        if (power < 0) {
            return reciprocal(power(base, exponent.negated()));
        }
        boolean whole = power == Math.rint(power);
        if (!whole && base.high() < 0) {
            return Enclosure.UNKNOWN;
        }
        Enclosure x = whole ? base : nonNegative(base);
        double atLow = Operator.power(x.low(), power);
        double atHigh = Operator.power(x.high(), power);
        return x.changesSign() && power % 2 == 0 ? x.mapped(0, Math.max(atLow, atHigh)) : x.mapped(atLow, atHigh);
    }

    /** Bounds can stray below 0 where the function does not. A closer look tells the two apart. */
    private static Enclosure nonNegative(Enclosure x) {
        return x.low() < 0 ? x.breakingAt(0, 0, x.high()) : x;
    }

    private static Enclosure monotone(Operator operator, Enclosure x) {
        return x.mapped(operator.apply(x.low()), operator.apply(x.high()));
    }

    private static Enclosure wave(Operator operator, Enclosure x, double crest) {
        double atLow = operator.apply(x.low());
        double atHigh = operator.apply(x.high());
        return x.mapped(
                passes(x, crest + Math.PI, 2 * Math.PI) ? -1 : Math.min(atLow, atHigh),
                passes(x, crest, 2 * Math.PI) ? 1 : Math.max(atLow, atHigh));
    }

    /** Whether the function may take the value {@code first} plus a whole number of periods. */
    private static boolean passes(Enclosure x, double first, double period) {
        return Math.floor((x.high() - first) / period) >= Math.ceil((x.low() - first) / period);
    }
}
