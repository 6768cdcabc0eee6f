package org.episweep.solvers.formula;

import org.hipparchus.util.FastMath;

/**
 * The operators and functions of the formula language, and their values, which are the same bits on every machine.
 *
 * <p>Code that treats operators one by one must use a switch expression with no {@code default}. After a constant is
 * added here, the compiler then lists every place that needs a rule for it.
 */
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

    /** How an operator is written in a formula. The infix forms are listed from the loosest binding to the tightest. */
    enum Syntax {
        DISJUNCTION,
        CONJUNCTION,
        COMPARISON,
        SUM,
        PRODUCT,
        POWER,
        /** Before its one operand, as in {@code -x}. Each such operator needs its own rule in {@link FormulaParser}. */
        PREFIX,
        /** As a call with exactly as many arguments as its arity, such as {@code exp(x)}. */
        CALL,
        /** As a call with two or more arguments, where {@code min(a, b, c)} means {@code min(min(a, b), c)}. */
        VARIADIC_CALL
    }

    /** How an operator's value behaves while its arguments change smoothly. */
    public enum Continuity {
        /** The value is smooth wherever it is finite. */
        SMOOTH,
        /** The value switches between smooth branches, as {@code min} and {@code if} do. */
        SWITCHING,
        /** The value is constant between jumps, as for {@code floor} and the comparisons. */
        STEPWISE,
        /** The value jumps, and also changes between its jumps, as for {@code mod}. */
        SAWTOOTH
    }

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

    /** How this operator is written, which tells the parser where to accept it. */
    Syntax syntax() {
        return switch (this) {
            case OR -> Syntax.DISJUNCTION;
            case AND -> Syntax.CONJUNCTION;
            case LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL -> Syntax.COMPARISON;
            case ADD, SUBTRACT -> Syntax.SUM;
            case MULTIPLY, DIVIDE -> Syntax.PRODUCT;
            case POWER -> Syntax.POWER;
            case NEGATE, NOT -> Syntax.PREFIX;
            case IF, EXP, LOG, LOG10, SQRT, ABS, FLOOR, ROUND, MOD, SIN, COS, TAN, TANH -> Syntax.CALL;
            case MIN, MAX -> Syntax.VARIADIC_CALL;
        };
    }

    /** Whether this operator is written as a call, such as {@code exp(x)}. */
    public boolean isFunction() {
        return syntax() == Syntax.CALL || syntax() == Syntax.VARIADIC_CALL;
    }

    public boolean isComparison() {
        return syntax() == Syntax.COMPARISON;
    }

    /** Whether this is a comparison or a logical operator, whose value is 1 for true and 0 for false. */
    public boolean givesTruthValue() {
        return switch (this) {
            case LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL, AND, OR, NOT -> true;
            case ADD,
                    SUBTRACT,
                    MULTIPLY,
                    DIVIDE,
                    POWER,
                    NEGATE,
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
    }

    /** Whether this operator is smooth, and if not, how it breaks. Integration steps must end at the breaks. */
    public Continuity continuity() {
        return switch (this) {
            case ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER, NEGATE, EXP, LOG, LOG10, SQRT, SIN, COS, TAN, TANH ->
                Continuity.SMOOTH;
            case IF, ABS, MIN, MAX -> Continuity.SWITCHING;
            case LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL, AND, OR, NOT, FLOOR, ROUND -> Continuity.STEPWISE;
            case MOD -> Continuity.SAWTOOTH;
        };
    }

    /** The exception for code that was given this operator with the wrong number of arguments. */
    public IllegalStateException wrongArity() {
        return new IllegalStateException(this + " takes " + arity + " arguments");
    }

    /** Applies this operator, which must take one argument. */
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
                    IF -> throw wrongArity();
        };
    }

    /**
     * Applies this operator, which must take two arguments. As in R, {@code false and x} is false and {@code true or x}
     * is true even when x is undefined.
     */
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
            case NEGATE, NOT, EXP, LOG, LOG10, SQRT, ABS, FLOOR, ROUND, SIN, COS, TAN, TANH, IF -> throw wrongArity();
        };
    }

    /** The value of {@code if(test, yes, no)}, which is NaN if the test is. Generated code calls this method by name. */
    public static double choose(double test, double yes, double no) {
        return Double.isNaN(test) ? Double.NaN : test != 0 ? yes : no;
    }

    /** Divides a part by a whole, except that 0 / 0 gives 0. Generated code calls this method by name. */
    public static double share(double part, double whole) {
        return whole != 0 || part != 0 ? part / whole : 0;
    }

    /** Raises x to the power y. As in R, 1 to any power is 1. Generated code calls this method by name. */
    public static double power(double x, double y) {
        return y == 2 ? x * x : x == 1 ? 1 : StrictMath.pow(x, y);
    }

    /** The remainder of x / y with the sign of y, as in R. Generated code calls this method by name. */
    public static double mod(double x, double y) {
        double remainder = x % y;
        return remainder != 0 && (remainder < 0) != (y < 0) ? remainder + y : remainder + 0.0;
    }

    /** Returns 1 if a condition on x and y holds and 0 if not, or NaN if x or y is undefined. */
    public static double truth(boolean holds, double x, double y) {
        return Double.isNaN(x) || Double.isNaN(y) ? Double.NaN : holds ? 1 : 0;
    }
}
