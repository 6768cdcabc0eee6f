package org.episweep.solvers.formula;

import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;

/** A parsed formula. Truth is 1 and falsehood 0, and anything computed from an undefined value is undefined (NaN). */
public sealed interface Formula extends Serializable {

    /** The name of the time, in a model. */
    String TIME = "t";

    /** Parses the text, or throws an input error at this location. */
    static Formula parse(String text, Location location) {
        return new FormulaParser(text, location).parse();
    }

    /** Parses a document's value, which is {@code what} in messages. */
    static Formula parse(Node node, String what) {
        if (!(node instanceof Node.Scalar scalar) || node.isNull()) {
            throw node.mismatch(what, "a number or a formula");
        }
        return parse(scalar.text(), node.location());
    }

    /** Whether a formula could refer to something of this name. */
    static boolean isName(String text) {
        return FormulaLexer.isName(text) && !FormulaParser.RESERVED.contains(text);
    }

    /** The formulas directly inside this one. */
    default List<Formula> parts() {
        return List.of();
    }

    /** The names that it reads, in order of appearance. */
    default Set<String> names() {
        Set<String> names = new LinkedHashSet<>();
        visit(part -> {
            if (part instanceof Name name) {
                names.add(name.name());
            }
        });
        return names;
    }

    /** Whether it uses {@code steps} or {@code interpolate}, which only a model with a period can. */
    default boolean isSeasonal() {
        boolean[] found = {false};
        visit(part -> found[0] |= part instanceof Seasonal);
        return found[0];
    }

    /** Its value if it reads no name and not the time, and otherwise NaN. */
    default double constant() {
        return names().isEmpty() && !isSeasonal() ? bind(name -> -1).at(new double[0]) : Double.NaN;
    }

    /** Shows the visitor this formula and everything inside it. */
    default void visit(Consumer<Formula> visitor) {
        visitor.accept(this);
        for (Formula part : parts()) {
            part.visit(visitor);
        }
    }

    /** An interpreter for a formula that is not seasonal, which finds each name's value in the given slot. */
    default BoundFormula bind(ToIntFunction<String> slots) {
        return BoundFormula.of(this, slots);
    }

    /** A number. */
    record Constant(double value) implements Formula {
        @Override
        public String toString() {
            return Words.number(value);
        }
    }

    /** A parameter, a definition, a compartment or {@code t}. */
    record Name(String name) implements Formula {
        @Override
        public String toString() {
            return name;
        }
    }

    /** An operator or function, with exactly as many arguments as its arity. */
    record Apply(Operator operator, List<Formula> parts) implements Formula {
        public Apply {
            parts = List.copyOf(parts);
        }

        public Apply(Operator operator, Formula... parts) {
            this(operator, List.of(parts));
        }

        @Override
        public String toString() {
            if (operator.isFunction()) {
                return operator.symbol()
                        + parts.stream().map(Formula::toString).collect(Collectors.joining(", ", "(", ")"));
            }
            return parts.size() == 1
                    ? "(" + operator.symbol() + " " + parts.get(0) + ")"
                    : "(" + parts.get(0) + " " + operator.symbol() + " " + parts.get(1) + ")";
        }
    }

    /** A periodic function of {@code t}: {@code interpolate(times, values)}, or else {@code steps(times, values)}. */
    record Seasonal(boolean interpolated, List<Formula> times, List<Formula> values) implements Formula {
        public Seasonal {
            times = List.copyOf(times);
            values = List.copyOf(values);
        }

        @Override
        public List<Formula> parts() {
            return Stream.concat(times.stream(), values.stream()).toList();
        }

        @Override
        public String toString() {
            return (interpolated ? "interpolate(" : "steps(") + times + ", " + values + ")";
        }
    }
}
