package org.episweep.solvers.formula;

import org.hipparchus.util.FastMath;

/** The operators and functions of the formula language, with their values. These are the same bits on any machine. */
public enum Operator {
    ADD("+", 2),
    SUBTRACT("-", 2),
    MULTIPLY("*", 2),
    DIVIDE("/", 2),
    POWER("^", 2),
    NEGATE("-", 1),
    LESS("<", 2),
    AT_MOST("<=", 2),
    GREATER(">", 2),
    AT_LEAST(">=", 2),
    EQUAL("=", 2),
    UNEQUAL("!=", 2),
    AND("and", 2),
    OR("or", 2),
    NOT("not", 1),
    IF("if", 3),
    EXP("exp", 1),
    LOG("log", 1),
    LOG10("log10", 1),
    SQRT("sqrt", 1),
    ABS("abs", 1),
    FLOOR("floor", 1),
    ROUND("round", 1),
    MIN("min", 2),
    MAX("max", 2),
    MOD("mod", 2),
    SIN("sin", 1),
    COS("cos", 1),
    TAN("tan", 1),
    TANH("tanh", 1);

    private final String symbol;
    private final int arity;

    Operator(String symbol, int arity) {
        this.symbol = symbol;
        this.arity = arity;
    }

    public String symbol() {
        return symbol;
    }

    public int arity() {
        return arity;
    }

    /** Whether it is written as a call, such as {@code exp(x)}. */
    public boolean isFunction() {
        return compareTo(IF) >= 0;
    }

    public boolean isComparison() {
        return compareTo(LESS) >= 0 && compareTo(UNEQUAL) <= 0;
    }

    /** The value of an operator of one argument. */
    public double apply(double x) {
        return switch (this) {
            case NEGATE -> -x;
            case NOT -> truth(x == 0, x, x);
            case EXP -> FastMath.exp(x);
            case LOG -> FastMath.log(x);
            case LOG10 -> StrictMath.log10(x); // exact at powers of ten
            case SQRT -> Math.sqrt(x);
            case ABS -> Math.abs(x);
            case FLOOR -> Math.floor(x);
            case ROUND -> Math.rint(x); // halves go to the even number, as in R
            case SIN -> FastMath.sin(x);
            case COS -> FastMath.cos(x);
            case TAN -> FastMath.tan(x);
            case TANH -> FastMath.tanh(x);
            default -> throw new IllegalStateException(this + " takes " + arity + " arguments");
        };
    }

    /** The value of an operator of two arguments. As in R, false and anything is false, and true or anything is true. */
    public double apply(double x, double y) {
        return switch (this) {
            case ADD -> x + y;
            case SUBTRACT -> x - y;
            case MULTIPLY -> x * y;
            case DIVIDE -> x / y;
            case POWER -> power(x, y);
            case LESS -> truth(x < y, x, y);
            case AT_MOST -> truth(x <= y, x, y);
            case GREATER -> truth(x > y, x, y);
            case AT_LEAST -> truth(x >= y, x, y);
            case EQUAL -> truth(x == y, x, y);
            case UNEQUAL -> truth(x != y, x, y);
            case AND -> x == 0 || y == 0 ? 0 : truth(true, x, y);
            case OR -> Math.abs(x) > 0 || Math.abs(y) > 0 ? 1 : truth(false, x, y);
            case MIN -> Math.min(x, y);
            case MAX -> Math.max(x, y);
            case MOD -> mod(x, y);
            default -> throw new IllegalStateException(this + " takes " + arity + " arguments");
        };
    }

    /** The value of {@code if(test, yes, no)}. */
    public static double choose(double test, double yes, double no) {
        return Double.isNaN(test) ? Double.NaN : test != 0 ? yes : no;
    }

    /** The quotient, which is 0 for 0 / 0. */
    public static double share(double part, double whole) {
        return whole != 0 || part != 0 ? part / whole : 0;
    }

    /** As in R, 1 to any power is 1. */
    public static double power(double x, double y) {
        return y == 2 ? x * x : x == 1 ? 1 : StrictMath.pow(x, y);
    }

    /** The remainder with the sign of the divisor, as in R. */
    public static double mod(double x, double y) {
        double remainder = x % y;
        return remainder != 0 && (remainder < 0) != (y < 0) ? remainder + y : remainder + 0.0;
    }

    private static double truth(boolean holds, double x, double y) {
        return Double.isNaN(x) || Double.isNaN(y) ? Double.NaN : holds ? 1 : 0;
    }
}
