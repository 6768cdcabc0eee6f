package org.episweep.jobs.sweep.design;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.episweep.jobs.sweep.file.PosteriorRequest;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.schemas.Column;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;

/** Lays out the {@code draws} table of a posterior. */
public final class DrawsTable {
    /** The table's own columns, whose names a variable cannot have. */
    static final List<Column> OWN_COLUMNS =
            List.of(PosteriorRequest.DRAW, PosteriorRequest.CHAIN, PosteriorRequest.LOG_PRIOR);

    private DrawsTable() {}

    /** The unknowns of the posterior, and then the variables that follow them or the unknown of {@code solve}. */
    public static List<Variable> variables(VariableGraph graph) {
        Set<String> varying = graph.dependingOn(variable -> variable.source() instanceof ValueSource.Sought);
        varying.removeAll(graph.followingConditions());
        return Stream.concat(
                        graph.withSource(ValueSource.FromPrior.class).stream(),
                        graph.inColumnOrder().stream().filter(variable -> varying.contains(variable.name())))
                .distinct()
                .toList();
    }

    /**
     * Describes the table, and refuses more draws than it can hold. A variable that is a list has no column.
     *
     * @param outputs the solvers' outputs, and {@code log_likelihood}
     */
    static Table of(PosteriorRequest request, VariableGraph graph, List<Column> outputs) {
        List<Column> columns = new ArrayList<>(List.of(PosteriorRequest.DRAW, PosteriorRequest.CHAIN));
        variables(graph).stream()
                .map(Variable::column)
                .filter(column -> column.type().isNumeric())
                .forEach(columns::add);
        columns.addAll(outputs);
        columns.add(PosteriorRequest.LOG_PRIOR);
        int most = Limits.detailRows(columns.size());
        if (request.draws() > most) {
            throw request.location()
                    .error("draws is " + Words.count(request.draws()) + ", past the limit of " + Words.count(most)
                            + " for " + columns.size() + " columns; ask for fewer");
        }
        return new Table(
                PosteriorRequest.DRAWS, "Equally weighted draws from the posterior, in random order.", columns, true);
    }
}
