package org.episweep.schemas;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * A results table. A solver declares its detail tables, which hold many rows for each point, without {@code point_id}.
 *
 * @param onByDefault whether it is written when the sweep has no {@code details} key
 */
public record Table(String name, String meaning, List<Column> columns, boolean onByDefault) implements Serializable {

    /** Makes a table, after checking that its name can serve as the name of a folder and of an SQL view. */
    public Table {
        if (!name.matches("[a-z][a-z0-9_]*")) {
            throw new IllegalArgumentException("a table's name is in lower_snake_case, unlike " + Words.quote(name));
        }
        columns = List.copyOf(columns);
    }

    /** A table that is written unless the sweep says otherwise. */
    public static Table of(String name, String meaning, Column... columns) {
        return new Table(name, meaning, List.of(columns), true);
    }

    /** This table, written only if the sweep asks for it. */
    public Table offByDefault() {
        return new Table(name, meaning, columns, false);
    }

    /** The column of this name, whatever its case, as in SQL. */
    public Optional<Column> column(String columnName) {
        return columns.stream()
                .filter(column -> column.name().equalsIgnoreCase(columnName))
                .findFirst();
    }
}
