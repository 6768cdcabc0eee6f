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
        // With two commas or more, they can only part thousands.
        return parse(
                scalar.text().matches("[1-9][0-9]{0,2}(,[0-9]{3}){2,9}(\\.[0-9]+)?")
                        ? scalar.text().replace(",", "")
                        : scalar.text(),
                node.location());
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

    /** The first function in it that only a compartment model has. */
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

    /** Its value if it reads no name and not the time, and otherwise NaN. */
    default double constant() {
        Formula plain = withTruths(name -> false);
        return plain.names().isEmpty() && modelFunction().isEmpty()
                ? plain.bind(name -> -1).at(new double[0])
                : Double.NaN;
    }

    /** Shows the visitor this formula and everything inside it. */
    default void visit(Consumer<Formula> visitor) {
        visitor.accept(this);
        for (Formula part : parts()) {
            part.visit(visitor);
        }
    }

    /** This formula, with 1 and 0 for true and false, unless they are names of the user's. */
    default Formula withTruths(Predicate<String> isDeclared) {
        return replacing(name -> Spellings.truth(name).isEmpty() || isDeclared.test(name)
                ? new Name(name)
                : new Constant(Spellings.truth(name).getAsDouble()));
    }

    /** This formula, with others in place of the names that its operators read. */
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

    /** An interpreter for a formula without a {@link #modelFunction}, which finds each name's value in the given slot. */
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

    /** A group's label, in quotes. */
    record Label(String text) implements Formula {
        @Override
        public String toString() {
            return '"' + text + '"';
        }
    }

    /** A function of whole groups or of a whole run, such as {@code sum} or {@code peak}, which a model gives its meaning. */
    record Call(String function, List<Formula> parts) implements Formula {
        public Call {
            parts = List.copyOf(parts);
        }

        @Override
        public String toString() {
            return function + parts.stream().map(Formula::toString).collect(Collectors.joining(", ", "(", ")"));
        }
    }

    /** A function of {@code t}: {@code interpolate(times, values)}, or else {@code steps(times, values)}. */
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
