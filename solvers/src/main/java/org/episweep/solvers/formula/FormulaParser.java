package org.episweep.solvers.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula.Apply;
import org.episweep.solvers.formula.FormulaLexer.Kind;
import org.episweep.solvers.formula.FormulaLexer.Token;
import org.episweep.solvers.formula.Operator.Syntax;
import org.jspecify.annotations.Nullable;

/**
 * Parses a formula by recursive descent, with one method for each level of precedence. The levels are those of R, from
 * the loosest to the tightest: or, and, not, comparisons, sums, products, unary signs, powers.
 */
final class FormulaParser {
    static final Set<String> RESERVED = Set.of("and", "or", "not", "pi", "inf", "Inf");

    /**
     * The limit on nested brackets. Each level takes about a dozen stack frames, so the limit prevents a stack
     * overflow.
     */
    private static final int MAX_NESTING = 100;

    private static final Map<Syntax, List<Operator>> OPERATORS_BY_SYNTAX =
            Arrays.stream(Operator.values()).collect(Collectors.groupingBy(Operator::syntax));

    private static final Map<String, Operator> FUNCTIONS = Arrays.stream(Operator.values())
            .filter(Operator::isFunction)
            .collect(Collectors.toMap(Operator::symbol, operator -> operator, (a, b) -> a, LinkedHashMap::new));

    /** The functions that only a compartment model or a sweep's outputs can evaluate, with the number of arguments that each accepts. */
    private static final Map<String, ArgumentCount> MODEL_FUNCTIONS = new TreeMap<>(Map.ofEntries(
            Map.entry("baseline", new ArgumentCount(1, 1)),
            Map.entry("sum", new ArgumentCount(1, 20)),
            Map.entry("cumsum", new ArgumentCount(2, 2)),
            Map.entry("allocate", new ArgumentCount(3, 3)),
            Map.entry("mix", new ArgumentCount(2, 2)),
            Map.entry("transpose", new ArgumentCount(1, 1)),
            Map.entry("radius", new ArgumentCount(1, 1)),
            Map.entry("each", new ArgumentCount(1, 1)),
            Map.entry("date", new ArgumentCount(1, 1)),
            Map.entry("new", new ArgumentCount(1, 2)),
            Map.entry("final", new ArgumentCount(1, 1)),
            Map.entry("value_at", new ArgumentCount(2, 2)),
            Map.entry("peak", new ArgumentCount(1, 1)),
            Map.entry("peak_time", new ArgumentCount(1, 1)),
            Map.entry("lowest", new ArgumentCount(1, 1)),
            Map.entry("integral", new ArgumentCount(1, 1)),
            Map.entry("first_time", new ArgumentCount(1, 1)),
            Map.entry("last_time", new ArgumentCount(1, 1)),
            Map.entry("episodes", new ArgumentCount(1, 1))));

    private record ArgumentCount(int fewest, int most) {}

    private final String text;
    private final Location location;
    private final List<Token> tokens;
    private int position;
    private int nesting;

    FormulaParser(String text, Location location) {
        this.text = text;
        this.location = location;
        if (text.length() > Limits.FORMULA_LENGTH) {
            throw error("it is longer than the limit of " + Words.count(Limits.FORMULA_LENGTH) + " characters");
        }
        DateLiterals.firstIn(text).ifPresent(date -> {
            throw error(
                    date
                            + " looks like a date; write one as date(\"2020-03-23\"), in a model that has a start_date, or put spaces around the signs if this is arithmetic");
        });
        tokens = FormulaLexer.tokens(text);
    }

    Formula parse() {
        Formula formula = disjunction();
        if (peek().kind() != Kind.END) {
            throw unexpected("an operator");
        }
        requireShallow(formula, Limits.FORMULA_DEPTH);
        return formula;
    }

    /**
     * Refuses a syntax tree that is too deep for the recursive code that walks it. A sum of n terms is n levels deep.
     */
    private void requireShallow(Formula formula, int levelsLeft) {
        if (levelsLeft == 0) {
            throw error("it chains more than the limit of " + Limits.FORMULA_DEPTH + " operations; name its parts");
        }
        for (Formula part : formula.parts()) {
            requireShallow(part, levelsLeft - 1);
        }
    }

    private Formula disjunction() {
        return leftAssociative(this::conjunction, Syntax.DISJUNCTION);
    }

    private Formula conjunction() {
        return leftAssociative(this::negation, Syntax.CONJUNCTION);
    }

    private Formula negation() {
        return accept("not") ? new Apply(Operator.NOT, nested(this::negation)) : comparison();
    }

    private Formula comparison() {
        Formula left = sum();
        Operator operator = acceptOneOf(Syntax.COMPARISON);
        if (operator == null) {
            return left;
        }
        Formula comparison = new Apply(operator, left, sum());
        if (acceptOneOf(Syntax.COMPARISON) != null) {
            throw error("comparisons cannot be chained; write a < b and b < c");
        }
        return comparison;
    }

    private Formula sum() {
        return leftAssociative(this::product, Syntax.SUM);
    }

    private Formula product() {
        return leftAssociative(this::signed, Syntax.PRODUCT);
    }

    /**
     * Parses unary signs and powers. A power binds tighter than a sign and groups to the right, so -2^2 is -4 and 2^3^2
     * is 512.
     */
    private Formula signed() {
        if (accept("-")) {
            return new Apply(Operator.NEGATE, nested(this::signed));
        }
        if (accept("+")) {
            return nested(this::signed);
        }
        Formula base = atom();

        return accept("^") ? new Apply(Operator.POWER, base, nested(this::signed)) : base;
    }

    /** Parses a number, a name, a label, a function call or a formula in brackets. */
    private Formula atom() {
        Token token = peek();
        if (accept("(")) {
            Formula inner = nested(this::disjunction);
            expect(")");
            return inner;
        }
        if (token.kind() == Kind.NUMBER) {
            position++;
            return new Formula.Constant(Numerals.parse(token.text())
                    .orElseThrow(() -> error(Words.cut(token.text()) + " is too large; write inf for infinity")));
        }
        if (token.kind() == Kind.LABEL) {
            position++;
            return new Formula.Label(token.text().substring(1, token.text().length() - 1));
        }
        if (accept("pi")) {
            return new Formula.Constant(Math.PI);
        }
        if (accept("inf") || accept("Inf")) {
            return new Formula.Constant(Double.POSITIVE_INFINITY);
        }
        if (token.kind() != Kind.NAME || RESERVED.contains(token.text())) {
            throw unexpected("a number or a name");
        }
        if (token.text().contains(".") && Spellings.isModule(CellName.valueOf(token.text()))) {
            throw error("write a function without " + CellName.valueOf(token.text()) + ". in front of it");
        }
        position++;
        return accept("(") ? nested(() -> call(token.text())) : new Formula.Name(token.text());
    }

    /** Parses the arguments of a call to the named function. The opening bracket has already been consumed. */
    private Formula call(String name) {
        if (name.equals("steps") || name.equals("interpolate")) {
            return timeTable(name);
        }
        Operator function = FUNCTIONS.get(name);
        ArgumentCount counts = MODEL_FUNCTIONS.get(name);
        if (counts != null) {
            List<Formula> given = listUntil(")");
            if (given.size() < counts.fewest() || given.size() > counts.most()) {
                throw error(name + " takes " + Words.count(counts.fewest(), "argument")
                        + (counts.most() > counts.fewest() ? " or more, up to " + counts.most() : "") + ", not "
                        + given.size());
            }
            return new Formula.Call(name, given);
        }
        if (function == null) {
            throw error(Spellings.adviceOnFunction(name)
                    .orElseGet(() -> Words.unknown(
                            "function",
                            name,
                            Stream.concat(FUNCTIONS.keySet().stream(), MODEL_FUNCTIONS.keySet().stream())
                                    .toList())));
        }
        List<Formula> arguments = listUntil(")");
        boolean anyNumber = function.syntax() == Syntax.VARIADIC_CALL;
        if (anyNumber && arguments.size() > 2) {
            return arguments.stream()
                    .reduce((a, b) -> new Apply(function, a, b))
                    .orElseThrow();
        }
        if (arguments.size() != function.arity()) {
            throw error(name + " takes " + Words.count(function.arity(), "argument") + (anyNumber ? " or more" : "")
                    + ", not " + arguments.size());
        }
        return new Apply(function, arguments);
    }

    /** Parses the lists of times and values in a call to {@code steps} or {@code interpolate}. */
    private Formula timeTable(String name) {
        expect("[");
        List<Formula> times = listUntil("]");
        expect(",");
        expect("[");
        List<Formula> values = listUntil("]");
        expect(")");
        if (times.size() != values.size()) {
            throw error(name + " has " + Words.count(times.size(), "time") + " but "
                    + Words.count(values.size(), "value") + "; give one value for each time");
        }
        return new Formula.Seasonal(name.equals("interpolate"), times, values);
    }

    /** Parses one or more formulas separated by commas, and then consumes the closing bracket. */
    private List<Formula> listUntil(String closing) {
        List<Formula> items = new ArrayList<>();
        do {
            items.add(disjunction());
        } while (accept(","));
        expect(closing);
        return items;
    }

    /** Parses operands joined by operators of one level, and groups them to the left: a - b - c is (a - b) - c. */
    private Formula leftAssociative(Supplier<Formula> operand, Syntax level) {
        Formula left = operand.get();
        for (Operator next = acceptOneOf(level); next != null; next = acceptOneOf(level)) {
            left = new Apply(next, left, operand.get());
        }
        return left;
    }

    /** Runs a parsing method one level deeper, and enforces {@link #MAX_NESTING}. */
    private Formula nested(Supplier<Formula> inner) {
        if (++nesting > MAX_NESTING) {
            throw error("it is nested past the limit of " + MAX_NESTING + " levels");
        }
        Formula formula = inner.get();
        nesting--;
        return formula;
    }

    /** Consumes the next token and returns its operator if that has the given level. Otherwise returns null. */
    private @Nullable Operator acceptOneOf(Syntax level) {
        for (Operator operator : OPERATORS_BY_SYNTAX.getOrDefault(level, List.of())) {
            if (accept(operator.symbol())) {
                return operator;
            }
        }
        return null;
    }

    /** Consumes the next token if it has the wanted text, and returns whether it did. */
    private boolean accept(String wanted) {
        boolean found = peek().text().equals(wanted);
        position += found ? 1 : 0;
        return found;
    }

    /** Consumes the next token, or throws an input error if it does not have the wanted text. */
    private void expect(String wanted) {
        if (!accept(wanted)) {
            throw unexpected(Words.quote(wanted));
        }
    }

    private Token peek() {
        return tokens.get(position);
    }

    /**
     * The error for a next token that is not what the grammar expects, with advice if the token comes from another
     * language.
     */
    private InputException unexpected(String expected) {
        String hint = Spellings.adviceOnSign(peek().text())
                .map(advice -> "; " + advice)
                .orElse("");
        return error("expected " + expected + " but found "
                + (peek().kind() == Kind.END ? "the end" : Words.quote(peek().text())) + hint);
    }

    private InputException error(String problem) {
        return location.error("in the formula " + Words.quote(text) + ", " + problem);
    }
}
