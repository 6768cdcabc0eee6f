package org.episweep.jobs.sweep.design;

import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.schemas.Column;
import org.episweep.schemas.Location;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.ValueType;
import org.jspecify.annotations.Nullable;

/**
 * A name that has a value at each point: a solver's parameter, a name that formulas read, or a label.
 *
 * @param column where it is stored, under its own name unless SQL would confuse that with another column's
 * @param parameter the solver's declaration of it, or null if no solver takes it
 */
public record Variable(String name, Column column, @Nullable Parameter parameter, ValueSource source, Location location)
        implements Serializable {
    /** The names that the variable's value depends on directly. */
    Set<String> reads() {
        Set<String> names = new LinkedHashSet<>(
                source instanceof ValueSource.EndOfData end
                        ? end.data().selectors()
                        : source instanceof ValueSource.FromDraws drawn
                                ? drawn.draws().selectors()
                                : List.of());
        source.formulas().forEach(formula -> names.addAll(formula.names()));
        return names;
    }

    /** A copy of the variable that is stored under this column name. */
    Variable storedAs(String columnName) {
        return new Variable(
                name,
                new Column(
                        columnName,
                        source.namesFiles() ? ValueType.TEXT : column.type(),
                        column.unit(),
                        column.meaning()),
                parameter,
                source,
                location);
    }
}
