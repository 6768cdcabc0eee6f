package org.episweep.solvers.compartment.file;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.CellName;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.Spellings;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.formula.terms.Cancellations;
import org.episweep.solvers.formula.terms.Selection;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;
import org.episweep.solvers.tables.LabelRange;
import org.jspecify.annotations.Nullable;

/** The names that a model has declared. It resolves formulas over those names into terms. */
final class Scope {
    final Terms terms;
    final Groups groups;
    final Curves curves;
    final StateLayout stateLayout;
    private final AlongGroups alongGroups;
    private final Map<Axis, String> orderWarnings = new LinkedHashMap<>();
    private final Map<String, NameKind> kinds = new LinkedHashMap<>();
    private final Map<String, Quantity> meanings = new HashMap<>();

    /**
     * Whether formulas are now series and outputs, in which 0 / 0 has no value. In a rate, it is a share of nobody, and
     * so 0.
     */
    private boolean reporting;

    Scope(Terms terms, Groups groups, Term time, StateLayout observations) {
        this.terms = terms;
        this.groups = groups;
        this.stateLayout = observations;
        curves = new Curves(terms, time);
        alongGroups = new AlongGroups(terms, groups);
        kinds.put(Formula.TIME, NameKind.TIME);
        meanings.put(Formula.TIME, Quantity.of(time, Axes.NONE));
    }

    /** Claims a name, and refuses one that is malformed or already taken. */
    void declare(String name, NameKind kind, Location location) {
        if (!Formula.isName(name)) {
            throw location.error(Words.quote(name) + " cannot name " + kind.words()
                    + "; use letters, digits and _, start with a letter, and avoid and, or, not, pi and inf");
        }
        NameKind earlier = kinds.putIfAbsent(name, kind);
        if (earlier != null) {
            throw location.error(Words.quote(name) + " is already " + earlier.words() + "; choose another name");
        }
    }

    /** Frees a name for another use in the formulas that follow. */
    void forget(String name) {
        kinds.remove(name);
        meanings.remove(name);
    }

    /** What each declared name refers to. */
    Map<String, NameKind> kinds() {
        return kinds;
    }

    /** Notes that something depends on the order of a group's labels, which is doubtful if their numbers do not rise. */
    void noteUseOfOrder(Axis group, String use, Location line) {
        LabelRange.firstOutOfOrder(groups.labels(group).all())
                .ifPresent(disorder -> orderWarnings.putIfAbsent(
                        group,
                        line + ": " + Words.cut(use) + " goes by the order in which the labels of " + group.name()
                                + " are listed, but " + disorder + "; list them from the lowest to the highest"));
    }

    /** The warnings from the formulas that have been resolved so far. */
    List<String> warnings() {
        return List.copyOf(orderWarnings.values());
    }

    boolean isMatrix(String name) {
        return meanings.containsKey(name) && meanings.get(name).isMatrix();
    }

    void define(String name, Quantity meaning) {
        meanings.put(name, meaning);
    }

    /** Makes 0 / 0 undefined from here on, since the formulas that follow are series and outputs. */
    void beginReporting() {
        reporting = true;
    }

    /** Parses and resolves a formula that must not be a matrix. */
    Quantity value(Node node, String what) {
        return resolveNonMatrix(Formula.parse(node, what), node.location());
    }

    /** Parses and resolves a formula that must be a single number that is known before a run starts. */
    Term constantTerm(Node node, String what) {
        Quantity value = value(node, what);
        if (value.term().varies() || !value.isSingle()) {
            throw node.error(
                    what + " may depend on parameters, but not on t"
                            + (value.isSingle()
                                    ? " or compartments"
                                    : ", compartments or groups; it must be a single number, so put a formula over tables under define"));
        }
        return value.term();
    }

    /** Resolves a formula that must not be a matrix. */
    Quantity resolveNonMatrix(Formula formula, Location line) {
        Quantity value = resolve(formula, line);
        if (value.isMatrix()) {
            throw line.error(Words.cut(formula.toString()) + " is a matrix; use it in mix(m, x), radius(m) or into");
        }
        return value;
    }

    /** Resolves a formula of any shape, and refuses a mistake in it at the given line. */
    Quantity resolve(Formula formula, Location line) {
        if (formula instanceof Formula.Constant constant) {
            return Quantity.of(terms.constant(constant.value()), Axes.NONE);
        }
        if (formula instanceof Formula.Name name) {
            return resolveName(name.name(), line);
        }
        if (formula instanceof Formula.Apply apply) {
            return resolveLabelTest(apply, line)
                    .or(() -> resolveGroupTest(apply, line))
                    .or(() -> resolveExtreme(apply, line))
                    .orElseGet(() -> resolveOperator(apply, line));
        }
        if (formula instanceof Formula.Seasonal seasonal) {
            List<Quantity> values = resolveNonMatrix(seasonal.values(), line);
            return combined(
                    curves.fromFormula(
                            seasonal.interpolated(),
                            resolveNonMatrix(seasonal.times(), line).stream()
                                    .map(Quantity::term)
                                    .toList(),
                            values.stream().map(Quantity::term).toList(),
                            line),
                    values,
                    false);
        }
        if (formula instanceof Formula.Call call) {
            return resolveCall(call, line);
        }
        throw line.error(formula + " is a label; compare a group with it, as in age = " + formula);
    }

    private List<Quantity> resolveNonMatrix(List<Formula> formulas, Location line) {
        return formulas.stream().map(each -> resolveNonMatrix(each, line)).toList();
    }

    private Quantity resolveName(String name, Location line) {
        Quantity meaning = meanings.get(name);
        if (meaning != null) {
            return meaning;
        }
        Optional<CellName> cell = CellName.of(name).filter(each -> kinds.containsKey(each.value()));
        if (cell.isPresent()) {
            return resolveCell(cell.get(), line);
        }
        Optional<Axis> group = groups.find(name);
        if (group.isPresent()) {
            throw line.error(name + " is a group; compare it with a label in quotes, as in " + name + " = \""
                    + Words.cut(groups.labels(group.get()).all().get(0)) + "\"");
        }
        if (kinds.containsKey(name)) {
            throw line.error(Words.quote(name) + " is " + kinds.get(name).words() + ", which cannot be read here");
        }
        return Quantity.of(
                terms.constant(Spellings.truth(name)
                        .orElseThrow(() -> line.error(Spellings.unknownName(name, kinds.keySet())))),
                Axes.NONE);
    }

    /** Resolves one cell of an output, such as {@code arrival.york}. */
    private Quantity resolveCell(CellName cell, Location line) {
        if (kinds.get(cell.value()) != NameKind.OUTPUT) {
            throw line.error("only the cell of an output can be named, which " + Words.cut(cell.toString())
                    + " is not; pick a label as in sum(I * (age = \"child\"))");
        }
        Quantity output = resolveName(cell.value(), line);
        int element = groups.elementOf(cell, output.groups(), line);
        return Quantity.of(
                terms.gather(output.term(), Selection.of(output.groups(), Axes.NONE, only -> element)), Axes.NONE);
    }

    /**
     * Resolves a comparison of a group with a label, such as {@code age = "child"}. It is empty for any other formula.
     */
    private Optional<Quantity> resolveLabelTest(Formula.Apply apply, Location line) {
        int side = apply.parts().get(0) instanceof Formula.Label ? 0 : 1;
        if (!apply.operator().isComparison()
                || !(apply.parts().get(side) instanceof Formula.Label label)
                || !(apply.parts().get(1 - side) instanceof Formula.Name name)) {
            return Optional.empty();
        }
        Axis group = groups.named(name.name(), line);
        int place = groups.labels(group).exactly(label.text());
        if (place < 0) {
            throw line.error(groups.labels(group).unknown(label.text()));
        }
        if (apply.operator() != Operator.EQUAL && apply.operator() != Operator.UNEQUAL) {
            noteUseOfOrder(group, apply.toString(), line);
        }
        Term[] sides = {terms.position(group), terms.position(group)};
        sides[side] = terms.constant(place);
        return Optional.of(Quantity.of(terms.apply(apply.operator(), sides), Axes.of(group)));
    }

    /** Resolves a comparison of two groups' labels, such as {@code home = place}. It is empty for any other formula. */
    private Optional<Quantity> resolveGroupTest(Formula.Apply apply, Location line) {
        List<Axis> sides =
                apply.parts().stream().flatMap(part -> asGroup(part).stream()).toList();
        if (!apply.operator().isComparison() || sides.size() < 2) {
            return Optional.empty();
        }
        if (apply.operator() != Operator.EQUAL && apply.operator() != Operator.UNEQUAL) {
            throw line.error("in " + Words.cut(apply.toString()) + ", two groups can only be compared with = or !=");
        }
        List<Term> places = Arrays.stream(groups.matchLabels(sides.get(1), sides.get(0), line))
                .mapToObj(terms::constant)
                .toList();
        return Optional.of(Quantity.of(
                terms.apply(apply.operator(), terms.position(sides.get(0)), terms.stack(Axes.of(sides.get(1)), places)),
                new Axes(sides)));
    }

    /** Resolves {@code min} or {@code max} along a group, such as {@code max(I, town)}. It is empty for any other formula. */
    private Optional<Quantity> resolveExtreme(Formula.Apply apply, Location line) {
        return (apply.operator() == Operator.MIN || apply.operator() == Operator.MAX)
                        && asGroup(apply.parts().get(1)).isPresent()
                ? Optional.of(alongGroups.extreme(
                        apply, resolveNonMatrix(apply.parts().get(0), line), line))
                : Optional.empty();
    }

    /** The group that a formula names, if it is only a group's name. */
    private Optional<Axis> asGroup(Formula formula) {
        return formula instanceof Formula.Name name && !meanings.containsKey(name.name())
                ? groups.find(name.name())
                : Optional.empty();
    }

    /**
     * Resolves an operator. A sum of compartments with different groups is refused, since it would count people twice.
     */
    private Quantity resolveOperator(Formula.Apply apply, Location line) {
        Operator operator = apply.operator();
        List<Quantity> parts = new ArrayList<>();
        for (Formula part : apply.parts()) {
            parts.add(resolve(part, line));
        }
        if (parts.stream().anyMatch(Quantity::isMatrix)) {
            return Matrices.apply(terms, operator, parts, line);
        }
        boolean people = (operator == Operator.ADD || operator == Operator.SUBTRACT)
                && parts.stream().allMatch(Quantity::people);
        if (people && !parts.get(0).groups().equals(parts.get(1).groups())) {
            int finer = parts.get(0).groups().without(parts.get(1).groups()).isEmpty() ? 1 : 0;
            throw line.error("in " + Words.cut(apply.toString()) + ", one side is "
                    + parts.get(0).inWords() + " and the other " + parts.get(1).inWords()
                    + ", so people would be counted twice; write sum("
                    + Words.cut(apply.parts().get(finer).toString()) + ", "
                    + String.join(
                            ", ",
                            parts.get(finer)
                                    .groups()
                                    .without(parts.get(1 - finer).groups())
                                    .names()) + ")");
        }
        Term[] of = parts.stream().map(Quantity::term).toArray(Term[]::new);
        boolean share = operator == Operator.DIVIDE
                && !reporting
                && Arrays.stream(of)
                        .anyMatch(part -> part.readsState() || !part.axes().isEmpty());
        return combined(
                share ? terms.share(of[0], of[1]) : Cancellations.removed(terms, terms.apply(operator, of)),
                parts,
                people);
    }

    /** The quantity for a term that is computed from the parts, and so varies by all of their groups. */
    private static Quantity combined(Term term, List<Quantity> parts, boolean people) {
        return new Quantity(
                term,
                parts.stream().map(Quantity::groups).reduce(Axes.NONE, Axes::with),
                parts.stream().anyMatch(Quantity::each),
                people,
                List.of());
    }

    private Quantity resolveCall(Formula.Call call, Location line) {
        Formula first = call.parts().get(0);
        return switch (call.function()) {
            case "sum" -> alongGroups.sum(call, resolveNonMatrix(first, line), line);
            case "cumsum" -> {
                asGroup(call.parts().get(1)).ifPresent(group -> noteUseOfOrder(group, call.toString(), line));
                yield alongGroups.cumulativeSum(call, resolveNonMatrix(first, line), line);
            }
            case "allocate" -> {
                List<Quantity> parts = resolveNonMatrix(call.parts(), line);
                yield alongGroups.allocate(parts.get(0), parts.get(1), parts.get(2), line);
            }
            case "each" -> {
                Quantity value = resolveNonMatrix(first, line);
                yield new Quantity(value.term(), value.groups(), true, false, List.of());
            }
            case "mix" ->
                Matrices.mix(
                        terms,
                        matrixArgument(call, line),
                        resolveNonMatrix(call.parts().get(1), line),
                        line);
            case "transpose" -> Matrices.transpose(terms, matrixArgument(call, line));
            case "radius" -> Matrices.radius(terms, matrixArgument(call, line), line);
            case "date" -> throw line.error("write a date in quotes, as in date(\"2020-03-23\")");
            case "new" ->
                resolveWindow(
                        first,
                        call.parts().size() == 1
                                ? null
                                : resolveNonMatrix(call.parts().get(1), line),
                        line);
            case "baseline" ->
                throw line.error(
                        "baseline() compares two runs, so it belongs under outputs in the sweep file, and not in a model");
            default -> stateLayout.summary(call.function(), resolveNonMatrix(call.parts(), line), line);
        };
    }

    /** Resolves {@code new(...)}, where {@code new(sum(x))} means {@code sum(new(x))}. */
    private Quantity resolveWindow(Formula count, @Nullable Quantity span, Location line) {
        return count instanceof Formula.Call call && call.function().equals("sum")
                ? alongGroups.sum(call, resolveWindow(call.parts().get(0), span, line), line)
                : stateLayout.window(count, span, line);
    }

    /** Resolves a function's first argument, which must be a matrix. */
    private Quantity matrixArgument(Formula.Call call, Location line) {
        Quantity matrix = resolve(call.parts().get(0), line);
        if (!matrix.isMatrix()) {
            throw line.error(call.function() + " takes a matrix first, which is a table by one group twice, but "
                    + Words.cut(call.parts().get(0).toString()) + " is " + matrix.inWords());
        }
        return matrix;
    }
}
