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

/** Reads a flow's {@code into}: the routes by which it moves people between groups, and the weight of each. */
final class Routes {
    /**
     * One way of changing labels.
     *
     * @param weight multiplies the flow's rate, and is 0 where the moves lead nowhere
     */
    record Route(Term weight, Map<Axis, Move> moves) {}

    /**
     * What {@code into} does along one group.
     *
     * @param all every route
     * @param leaving the routes that change the label
     * @param staying the weight of keeping the label
     */
    private record GroupMoves(List<Route> all, List<Route> leaving, Term staying) {}

    private final Scope scope;
    private final Terms terms;
    private final Map<Axis, GroupMoves> choices = new LinkedHashMap<>();
    private Axes labelled = Axes.NONE;

    Routes(Scope scope, Node.Mapping flow) {
        this.scope = scope;
        terms = scope.terms;
        flow.find("into")
                .map(into -> into.asMapping("into"))
                .ifPresent(into -> into.entries().forEach((name, value) -> {
                    Axis group = scope.groups.named(name, into.locationOf(name));
                    choices.put(group, readGroupMoves(group, value));
                }));
    }

    /** The groups that {@code into} names. */
    Axes groups() {
        return new Axes(List.copyOf(choices.keySet()));
    }

    /** The groups in which {@code into} sends everybody to one label. */
    Axes labelled() {
        return labelled;
    }

    /**
     * Combines the moves along each group into whole routes.
     *
     * @param within whether people stay in their compartment, in which case a route that keeps every label is left out
     */
    List<Route> all(boolean within) {
        List<Route> moved = within ? List.of() : List.of(new Route(terms.constant(1), Map.of()));
        Term stayed = terms.constant(within ? 1 : 0);
        for (GroupMoves choice : choices.values()) {
            moved = Stream.concat(
                            combine(moved, choice.all()),
                            combine(List.of(new Route(stayed, Map.of())), choice.leaving()))
                    .filter(route -> !route.weight().isConstant(0))
                    .toList();
            stayed = terms.times(stayed, choice.staying());
        }
        return moved;
    }

    /** Every pairing of an earlier route with a next one. */
    private Stream<Route> combine(List<Route> earlier, List<Route> next) {
        return earlier.stream()
                .flatMap(first -> next.stream().map(second -> {
                    Map<Axis, Move> moves = new LinkedHashMap<>(first.moves());
                    moves.putAll(second.moves());
                    return new Route(terms.times(first.weight(), second.weight()), moves);
                }));
    }

    /** Reads one entry of {@code into}, which is a label, {@code next} or a matrix. */
    private GroupMoves readGroupMoves(Axis group, Node value) {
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
            return new GroupMoves(
                    List.of(new Route(terms.constant(1), move)),
                    List.of(new Route(terms.apply(Operator.NOT, there), move)),
                    there);
        }
        if (text.equals("next")) {
            scope.noteUseOfOrder(group, "next", value.location());
            List<Route> on = List.of(new Route(
                    terms.apply(Operator.NOT, terms.isAt(group, group.size() - 1)), Map.of(group, new Flow.ToNext())));
            return new GroupMoves(on, on, terms.constant(0));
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
        if (matrix.matrix().stream().anyMatch(part -> !part.columnFactor().isConstant(1))) {
            throw value.error(
                    "the columns of the matrix of into cannot be scaled by values that vary; write u * transpose(m) to scale its rows");
        }
        Axis column = group.as(Axis.Role.COLUMN);
        return new GroupMoves(
                matrix.matrix().stream()
                        .map(part -> route(group, part.factor(), part.matrix()))
                        .toList(),
                matrix.matrix().stream()
                        .map(part -> route(group, part.factor(), entriesWhere(Operator.UNEQUAL, group, part.matrix())))
                        .toList(),
                matrix.matrix().stream()
                        .map(part -> terms.times(
                                part.factor(),
                                terms.sum(entriesWhere(Operator.EQUAL, group, part.matrix()), Axes.of(column))))
                        .reduce(terms::plus)
                        .orElseThrow());
    }

    /** A matrix with only those entries whose row and column compare in the given way. */
    private Term entriesWhere(Operator comparison, Axis group, Term matrix) {
        Term rows = terms.position(group);
        Term columns = terms.position(group.as(Axis.Role.COLUMN));
        return terms.mapEntries(
                matrix,
                (entries, at) -> terms.where(terms.apply(comparison, at.apply(rows), at.apply(columns)), entries));
    }

    /** The route for one part of a matrix. Its weight is the row's total, and the row's shares say where people go. */
    private Route route(Axis group, Term factor, Term matrix) {
        Axis column = group.as(Axis.Role.COLUMN);
        Term total = terms.sum(matrix, Axes.of(column));
        return new Route(
                terms.times(factor, total),
                Map.of(
                        group,
                        new Flow.ByMatrix(terms.spread(
                                terms.mapEntries(matrix, (entries, at) -> terms.share(entries, at.apply(total))),
                                Axes.of(group, column)))));
    }
}
