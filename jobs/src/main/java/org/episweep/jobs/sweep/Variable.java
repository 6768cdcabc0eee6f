package org.episweep.jobs.sweep;

import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.Set;
import org.episweep.schemas.Column;
import org.episweep.schemas.Location;
import org.episweep.schemas.Parameter;
import org.jspecify.annotations.Nullable;

/**
 * A name that has a value at each point: a solver's parameter, a name that formulas read, or a label.
 *
 * @param parameter null unless the solver takes it
 */
record Variable(Column column, @Nullable Parameter parameter, Source source, Location location)
        implements Serializable {

    String name() {
        return column.name();
    }

    /** The names that its value depends on directly. */
    Set<String> reads() {
        Set<String> names = new LinkedHashSet<>();
        source.formulas().forEach(formula -> names.addAll(formula.names()));
        return names;
    }
}
