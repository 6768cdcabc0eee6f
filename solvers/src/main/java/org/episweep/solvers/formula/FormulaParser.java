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
import org.jspecify.annotations.Nullable;

/** Parses by recursive descent, with R's precedence: or, and, not, comparisons, sums, products, signs, powers. */
final class FormulaParser {
    static final Set<String> RESERVED = Set.of("and", "or", "not", "pi", "inf", "Inf");

    /** Each level of brackets takes a dozen stack frames. */
    private static final int DEEPEST_NESTING = 100;

    private static final List<Operator> COMPARISONS = List.of(
            Operator.LESS, Operator.AT_MOST, Operator.GREATER, Operator.AT_LEAST, Operator.EQUAL, Operator.UNEQUAL);
    private static final Map<String, Operator> FUNCTIONS = Arrays.stream(Operator.values())
            .filter(Operator::isFunction)
            .collect(Collectors.toMap(Operator::symbol, operator -> operator, (a, b) -> a, LinkedHashMap::new));

    /** With the fewest and the most arguments of each. */
    private static final Map<String, List<Integer>> MODEL_FUNCTIONS = new TreeMap<>(Map.ofEntries(
            Map.entry("sum", List.of(1, 20)),
            Map.entry("mix", List.of(2, 2)),
            Map.entry("transpose", List.of(1, 1)),
            Map.entry("radius", List.of(1, 1)),
            Map.entry("each", List.of(1, 1)),
            Map.entry("date", List.of(1, 1)),
            Map.entry("new", List.of(1, 2)),
            Map.entry("final", List.of(1, 1)),
            Map.entry("value_at", List.of(2, 2)),
            Map.entry("peak", List.of(1, 1)),
            Map.entry("peak_time", List.of(1, 1)),
            Map.entry("lowest", List.of(1, 1)),
            Map.entry("integral", List.of(1, 1)),
            Map.entry("first_time", List.of(1, 1))));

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

    /** Everything that walks a formula recurses, and a long sum is as deep as it has terms. */
    private void requireShallow(Formula formula, int levelsLeft) {
        if (levelsLeft == 0) {
            throw error("it chains more than the limit of " + Limits.FORMULA_DEPTH + " operations; name its parts");
        }
        for (Formula part : formula.parts()) {
            requireShallow(part, levelsLeft - 1);
        }
    }

    private Formula disjunction() {
        return chain(this::conjunction, List.of(Operator.OR));
    }

    private Formula conjunction() {
        return chain(this::negation, List.of(Operator.AND));
    }

    private Formula negation() {
        return accept("not") ? new Apply(Operator.NOT, nested(this::negation)) : comparison();
    }

    private Formula comparison() {
        Formula left = sum();
        Operator operator = acceptOneOf(COMPARISONS);
        if (operator == null) {
            return left;
        }
        Formula comparison = new Apply(operator, left, sum());
        if (acceptOneOf(COMPARISONS) != null) {
            throw error("comparisons cannot be chained; write a < b and b < c");
        }
        return comparison;
    }

    private Formula sum() {
        return chain(this::product, List.of(Operator.ADD, Operator.SUBTRACT));
    }

    private Formula product() {
        return chain(this::signed, List.of(Operator.MULTIPLY, Operator.DIVIDE));
    }

    private Formula signed() {
        if (accept("-")) {
            return new Apply(Operator.NEGATE, nested(this::signed));
        }
        if (accept("+")) {
            return nested(this::signed);
        }
        Formula base = atom();
        if (peek().text().equals(".") && base instanceof Formula.Name module && Spellings.isModule(module.name())) {
            throw error("write a function without " + module.name() + ". in front of it");
        }
        return accept("^") ? new Apply(Operator.POWER, base, nested(this::signed)) : base;
    }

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
        position++;
        return accept("(") ? nested(() -> call(token.text())) : new Formula.Name(token.text());
    }

    private Formula call(String name) {
        if (name.equals("steps") || name.equals("interpolate")) {
            return seasonal(name);
        }
        Operator function = FUNCTIONS.get(name);
        List<Integer> counts = MODEL_FUNCTIONS.get(name);
        if (counts != null) {
            List<Formula> given = listUntil(")");
            if (given.size() < counts.get(0) || given.size() > counts.get(1)) {
                throw error(name + " takes " + Words.count(counts.get(0), "argument")
                        + (counts.get(1) > counts.get(0) ? " or more, up to " + counts.get(1) : "") + ", not "
                        + given.size());
            }
            return new Formula.Call(name, given);
        }
        if (function == null) {
            throw error(Spellings.ofFunction(name)
                    .orElseGet(() -> Words.unknown(
                            "function",
                            name,
                            Stream.concat(FUNCTIONS.keySet().stream(), MODEL_FUNCTIONS.keySet().stream())
                                    .toList())));
        }
        List<Formula> arguments = listUntil(")");
        boolean anyNumber = function == Operator.MIN || function == Operator.MAX;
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

    private Formula seasonal(String name) {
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

    private List<Formula> listUntil(String closing) {
        List<Formula> items = new ArrayList<>();
        do {
            items.add(disjunction());
        } while (accept(","));
        expect(closing);
        return items;
    }

    private Formula chain(Supplier<Formula> operand, List<Operator> operators) {
        Formula left = operand.get();
        for (Operator next = acceptOneOf(operators); next != null; next = acceptOneOf(operators)) {
            left = new Apply(next, left, operand.get());
        }
        return left;
    }

    private Formula nested(Supplier<Formula> inner) {
        if (++nesting > DEEPEST_NESTING) {
            throw error("it is nested past the limit of " + DEEPEST_NESTING + " levels");
        }
        Formula formula = inner.get();
        nesting--;
        return formula;
    }

    private @Nullable Operator acceptOneOf(List<Operator> operators) {
        for (Operator operator : operators) {
            if (accept(operator.symbol())) {
                return operator;
            }
        }
        return null;
    }

    private boolean accept(String wanted) {
        boolean found = peek().text().equals(wanted);
        position += found ? 1 : 0;
        return found;
    }

    private void expect(String wanted) {
        if (!accept(wanted)) {
            throw unexpected(Words.quote(wanted));
        }
    }

    private Token peek() {
        return tokens.get(position);
    }

    private InputException unexpected(String expected) {
        String hint =
                Spellings.ofSign(peek().text()).map(advice -> "; " + advice).orElse("");
        return error("expected " + expected + " but found "
                + (peek().kind() == Kind.END ? "the end" : Words.quote(peek().text())) + hint);
    }

    private InputException error(String problem) {
        return location.error("in the formula " + Words.quote(text) + ", " + problem);
    }
}
