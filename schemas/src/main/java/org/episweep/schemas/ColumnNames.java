package org.episweep.schemas;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The names in one table, of which no two may differ only in case, since SQL ignores it. */
@Internal
public final class ColumnNames {
    private final Map<String, String> taken = new HashMap<>();
    private final Set<String> awaited = new HashSet<>();
    private final Consumer<String> notes;

    /**
     * Starts from the names that keep their spelling.
     *
     * @param later those that will be claimed, which no suffix may take
     * @param notes is told of each name that gets a suffix
     */
    public ColumnNames(Stream<String> fixed, Stream<String> later, Consumer<String> notes) {
        this.notes = notes;
        fixed.forEach(name -> taken.put(key(name), name));
        later.forEach(name -> awaited.add(key(name)));
    }

    /** What a name has in common with all that SQL takes for the same. */
    public static String key(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    /** The column for a name: itself, or if that is taken, with its kind after it, as in {@code R0_parameter}. */
    public String claim(String name, String kind) {
        String other = taken.get(key(name));
        String column = name;
        for (int copy = 1; taken.containsKey(key(column)) || (copy > 1 && awaited.contains(key(column))); copy++) {
            column = name + "_" + kind + (copy == 1 ? "" : "_" + copy);
        }
        taken.put(key(column), column);
        if (other != null) {
            notes.accept("the " + kind + " " + Words.cut(name) + " is stored as " + Words.cut(column) + ", since "
                    + (other.equals(name) ? "that name is taken" : "SQL cannot tell it from " + Words.cut(other)));
        }
        return column;
    }
}
