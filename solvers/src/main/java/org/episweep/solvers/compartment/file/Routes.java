package org.episweep.solvers.compartment.file;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.compartment.file.Flow.Move;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;

/** Reads a flow's {@code into}: the ways in which it moves people between groups, and the weight of each. */
final class Routes {
    /** @param weight multiplies the rate, and is 0 where the moves lead nowhere */
    record Route(Term weight, Map<Axis, Move> moves) {}

    /** The moves along one group: all of them, those that change the label, and the weight of those that do not. */
    private record Choice(List<Route> all, List<Route> leaving, Term staying) {}

    private final Scope scope;
    private final Terms terms;
    private final Map<Axis, Choice> choices = new LinkedHashMap<>();
    private Axes labelled = Axes.NONE;

    Routes(Scope scope, Node.Mapping flow) {
        this.scope = scope;
        terms = scope.terms;
        flow.find("into")
                .map(into -> into.asMapping("into"))
                .ifPresent(into -> into.entries().forEach((name, value) -> {
                    Axis group = scope.groups.named(name, into.locationOf(name));
                    choices.put(group, choice(group, value));
                }));
    }

    Axes groups() {
        return new Axes(List.copyOf(choices.keySet()));
    }

    /** The groups that it sets to one label. */
    Axes labelled() {
        return labelled;
    }

    /** @param within whether people stay in their compartment, so that keeping every label is no move at all */
    List<Route> all(boolean within) {
        List<Route> moved = within ? List.of() : List.of(new Route(terms.constant(1), Map.of()));
        Term stayed = terms.constant(within ? 1 : 0);
        for (Choice choice : choices.values()) {
            moved = Stream.concat(
                            then(moved, choice.all()), then(List.of(new Route(stayed, Map.of())), choice.leaving()))
                    .filter(route -> !route.weight().isConstant(0))
                    .toList();
            stayed = terms.times(stayed, choice.staying());
        }
        return moved;
    }

    private Stream<Route> then(List<Route> earlier, List<Route> next) {
        return earlier.stream()
                .flatMap(first -> next.stream().map(second -> {
                    Map<Axis, Move> moves = new LinkedHashMap<>(first.moves());
                    moves.putAll(second.moves());
                    return new Route(terms.times(first.weight(), second.weight()), moves);
                }));
    }

    private Choice choice(Axis group, Node value) {
        String text = value.asText("into " + group.name());
        int place = scope.groups.labels(group).exactly(text);
        if (place >= 0) {
            if (text.equals("next") || scope.isMatrix(text)) {
                throw value.error(Words.quote(text) + " could be the label or "
                        + (text.equals("next") ? "the next label" : "the matrix") + "; rename one");
            }
            labelled = labelled.with(Axes.of(group));
            Map<Axis, Move> move = Map.of(group, new Flow.ToLabel(place));
            Term there = terms.isAt(group, place);
            return new Choice(
                    List.of(new Route(terms.constant(1), move)),
                    List.of(new Route(terms.apply(Operator.NOT, there), move)),
                    there);
        }
        if (text.equals("next")) {
            List<Route> on = List.of(new Route(
                    terms.apply(Operator.NOT, terms.isAt(group, group.size() - 1)), Map.of(group, new Flow.ToNext())));
            return new Choice(on, on, terms.constant(0));
        }
        String expected = "; into takes a label, next, or a matrix by " + group.name() + " twice";
        if (!scope.isMatrix(text) && !text.matches("(?s).*\\p{L}.*[*/(+].*|.*[*/(].*")) {
            throw value.error(scope.groups.labels(group).unknown(text) + expected);
        }
        Quantity matrix = scope.resolve(Formula.parse(value, "into"), value.location());
        if (!matrix.isMatrix() || !matrix.groups().has(group)) {
            throw value.error(Words.quote(text) + " is " + matrix.inWords() + expected);
        }
        if (matrix.matrix().stream().anyMatch(part -> part.matrix().varies())) {
            throw value.error(
                    "the matrix of into cannot be a table by time; write it as fixed matrices times single values that vary");
        }
        Axis column = group.as(Axis.Role.COLUMN);
        Term diagonal = terms.apply(Operator.EQUAL, terms.position(group), terms.position(column));
        return new Choice(
                matrix.matrix().stream()
                        .map(part -> route(group, part.factor(), part.matrix()))
                        .toList(),
                matrix.matrix().stream()
                        .map(part -> route(
                                group, part.factor(), terms.where(terms.apply(Operator.NOT, diagonal), part.matrix())))
                        .toList(),
                matrix.matrix().stream()
                        .map(part -> terms.times(
                                part.factor(), terms.sum(terms.where(diagonal, part.matrix()), Axes.of(column))))
                        .reduce(terms::plus)
                        .orElseThrow());
    }

    private Route route(Axis group, Term factor, Term matrix) {
        Axis column = group.as(Axis.Role.COLUMN);
        Term total = terms.sum(matrix, Axes.of(column));
        return new Route(
                terms.times(factor, total),
                Map.of(group, new Flow.ByMatrix(terms.spread(terms.share(matrix, total), Axes.of(group, column)))));
    }
}
