package org.episweep.solvers.formula;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;

/**
 * The syntax tree of a formula. True is 1 and false is 0, and a value computed from an undefined value (NaN) is
 * undefined.
 */
public sealed interface Formula extends Serializable {

    /** The name by which a model's formulas read the time. */
    String TIME = "t";

    /** Parses the text of a formula, or throws an input error at the given location. */
    static Formula parse(String text, Location location) {
        return new FormulaParser(text, location).parse();
    }

    /** Parses a YAML value as a formula. Error messages call the value {@code what}. */
    static Formula parse(Node node, String what) {
        if (!(node instanceof Node.Scalar scalar) || node.isNull()) {
            throw node.mismatch(what, "a number or a formula");
        }
        // In a number such as 1,000,000, two or more commas can only be thousands separators.
        return parse(
                scalar.text().matches("[1-9][0-9]{0,2}(,[0-9]{3}){2,9}(\\.[0-9]+)?")
                        ? scalar.text().replace(",", "")
                        : scalar.text(),
                node.location());
    }

    /**
     * Whether the text is a valid name in a formula, which excludes reserved words such as {@code and} and {@code pi}.
     */
    static boolean isName(String text) {
        return FormulaLexer.isName(text) && !FormulaParser.RESERVED.contains(text);
    }

    /** The operands or arguments of this formula. A number, a name or a label has none. */
    default List<Formula> parts() {
        return List.of();
    }

    /** The names that this formula reads, in order of first appearance. */
    default Set<String> names() {
        Set<String> names = new LinkedHashSet<>();
        visit(part -> {
            if (part instanceof Name name) {
                names.add(name.name());
            }
        });
        return names;
    }

    /**
     * The first function or group label in this formula that has a meaning only in a compartment model, such as
     * {@code peak}.
     */
    default Optional<String> modelFunction() {
        List<String> found = new ArrayList<>();
        visit(part -> {
            if (part instanceof Seasonal seasonal) {
                found.add(seasonal.interpolated() ? "interpolate" : "steps");
            } else if (part instanceof Call || part instanceof Label) {
                found.add(part instanceof Call call ? call.function() : part.toString());
            }
        });
        return found.stream().findFirst();
    }

    /** The value of this formula if it reads no name and has no {@link #modelFunction}, and otherwise NaN. */
    default double constant() {
        Formula plain = withTruths(name -> false);
        return plain.names().isEmpty() && modelFunction().isEmpty()
                ? plain.bind(name -> -1).at(new double[0])
                : Double.NaN;
    }

    /** Calls the visitor on this formula and then on every formula nested inside it. */
    default void visit(Consumer<Formula> visitor) {
        visitor.accept(this);
        for (Formula part : parts()) {
            part.visit(visitor);
        }
    }

    /** Replaces the words for true and false with 1 and 0, except where the user has declared such a word as a name. */
    default Formula withTruths(Predicate<String> isDeclared) {
        return replacing(name -> Spellings.truth(name).isEmpty() || isDeclared.test(name)
                ? new Name(name)
                : new Constant(Spellings.truth(name).getAsDouble()));
    }

    /**
     * Substitutes a formula for each name. Names inside the arguments of a {@link #modelFunction} are left as they are.
     */
    default Formula replacing(Function<String, Formula> replacements) {
        return this instanceof Name name
                ? replacements.apply(name.name())
                : this instanceof Apply apply
                        ? new Apply(
                                apply.operator(),
                                apply.parts().stream()
                                        .map(part -> part.replacing(replacements))
                                        .toList())
                        : this;
    }

    /**
     * Builds an interpreter for this formula, which must have no {@link #modelFunction}.
     *
     * @param slots gives the index in the array of values for each name
     */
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

    /** A reference to a parameter, a definition, a compartment or the time {@code t}. */
    record Name(String name) implements Formula {
        @Override
        public String toString() {
            return name;
        }
    }

    /** An operator or function applied to exactly as many arguments as its arity. */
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

    /** The quoted label of a group, such as {@code "child"} in {@code age = "child"}. */
    record Label(String text) implements Formula {
        @Override
        public String toString() {
            return '"' + text + '"';
        }
    }

    /**
     * A call of a function over whole groups or a whole run, such as {@code sum} or {@code peak}. Only a model can
     * evaluate it.
     */
    record Call(String function, List<Formula> parts) implements Formula {
        public Call {
            parts = List.copyOf(parts);
        }

        @Override
        public String toString() {
            return function + parts.stream().map(Formula::toString).collect(Collectors.joining(", ", "(", ")"));
        }
    }

    /**
     * A function of time given by a table: {@code interpolate(times, values)} if {@code interpolated}, and otherwise
     * {@code steps(times, values)}.
     */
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
