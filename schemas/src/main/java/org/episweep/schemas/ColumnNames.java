package org.episweep.schemas;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The names in one table, of which no two may differ only in case, since SQL ignores it. */
@Internal
public final class ColumnNames {
    private final String table;
    private final Map<String, String> taken = new HashMap<>();

    /** @param table how messages name it */
    public ColumnNames(String table, Stream<String> names) {
        this.table = table;
        names.forEach(name -> taken.put(key(name), name));
    }

    /** Those that {@code points} has for this solver. */
    public static ColumnNames ofPoints(SolverDescriptor solver) {
        return new ColumnNames(
                "the results of " + solver.name(),
                Stream.of(
                                solver.parameters().stream().map(Parameter::column),
                                solver.outputs().stream(),
                                Stream.of(PointsTable.POINT_ID, PointsTable.STATUS, PointsTable.MESSAGE))
                        .flatMap(columns -> columns)
                        .map(Column::name));
    }

    /** What a name has in common with all that SQL takes for the same. */
    public static String key(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    /** Adds a name, or refuses it at its line. */
    public void claim(String name, Location line) {
        String other = taken.put(key(name), name);
        if (other != null) {
            throw line.error(Words.quote(name) + " clashes with the column " + Words.quote(other) + " in " + table
                    + (other.equals(name) ? "" : ", since SQL ignores case") + "; choose another name");
        }
    }
}
