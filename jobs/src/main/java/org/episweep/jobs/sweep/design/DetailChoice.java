package org.episweep.jobs.sweep.design;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.episweep.jobs.sweep.file.ScalarReader;
import org.episweep.jobs.sweep.file.SolverSet;
import org.episweep.schemas.Column;
import org.episweep.schemas.Node;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;
import org.episweep.solvers.inference.likelihood.PredictionSource;

/** Reads the {@code details} key of a sweep: a table's name, a list of names, or a mapping from names to the columns to keep. */
final class DetailChoice {
    private DetailChoice() {}

    /**
     * The detail tables to write, with only their chosen columns. Without the key, they are the descriptor's defaults, and any
     * table that describes a parameter that the sweep gives.
     */
    static List<Table> read(
            Node.Mapping document, SolverDescriptor descriptor, SolverSet solvers, Predicate<String> isGiven) {
        Node written = document.find("details").orElse(null);
        if (written == null) {
            return descriptor.details().stream()
                    .filter(table -> table.onByDefault()
                            || solvers.members().stream()
                                    .anyMatch(member -> member.parameterDescribedBy(table.name())
                                            .filter(isGiven)
                                            .isPresent()))
                    .toList();
        }
        List<Node> names = written instanceof Node.Mapping mapping
                ? mapping.entries().keySet().stream()
                        .<Node>map(name -> new Node.Scalar(name, true, mapping.locationOf(name)))
                        .toList()
                : oneOrMore(written, "details");
        List<String> known = descriptor.details().stream().map(Table::name).toList();
        if (known.isEmpty() && !names.isEmpty()) {
            throw written.error(descriptor.name() + " has no detail tables; remove details");
        }
        for (Node item : names) {
            String name = item.asText("detail table");
            if (!known.contains(name)
                    && solvers.tables().stream().anyMatch(table -> table.name().equals(name))) {
                throw item.error(
                        (document.find("posterior").isPresent() ? "a posterior does" : "data with conditions do")
                                + " not write the " + name + " table; choose from " + Words.list(known)
                                + ", or run a second sweep over the "
                                + (document.find("posterior").isPresent() ? "draws" : "conditions"));
            }
        }
        List<String> chosen = names.stream()
                .map(item -> ScalarReader.choice(item, "detail table", known))
                .toList();
        return descriptor.details().stream()
                .filter(table -> chosen.contains(table.name()))
                .map(table -> written instanceof Node.Mapping mapping
                        ? mapping.find(table.name())
                                .map(columns -> keeping(table, columns))
                                .orElse(table)
                        : table)
                .toList();
    }

    /** The table with its keys, and with only these other columns. */
    private static Table keeping(Table table, Node columns) {
        List<String> known = table.columns().stream().map(Column::name).toList();
        Set<String> kept = oneOrMore(columns, table.name()).stream()
                // Every table with a time has the date, whether or not it is asked for.
                .filter(column -> !column.asText("a column").equals(DateColumn.COLUMN.name())
                        || known.contains(DateColumn.COLUMN.name())
                        || !known.contains(PredictionSource.TIME))
                .map(column -> ScalarReader.choice(column, "column of " + table.name(), known))
                .collect(Collectors.toSet());
        if (kept.isEmpty()) {
            throw columns.error("name the columns of " + table.name() + " to keep, or leave that table out");
        }
        List<Column> keys = PredictionSource.keysOf(table);
        return new Table(
                table.name(),
                table.meaning(),
                table.columns().stream()
                        .filter(column -> keys.contains(column) || kept.contains(column.name()))
                        .toList(),
                true);
    }

    private static List<Node> oneOrMore(Node node, String what) {
        return node instanceof Node.Scalar one ? List.of(one) : node.asList(what);
    }
}
