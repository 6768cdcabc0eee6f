package org.episweep.schemas;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Gives out the column names of one table, so that no two differ only in case, which SQL ignores. */
@Internal
public final class ColumnNames {
    private final Map<String, String> taken = new HashMap<>();
    private final Set<String> reserved = new HashSet<>();
    private final Consumer<String> notes;

    /**
     * Starts a table.
     *
     * @param fixed the names that are already taken, and keep their spelling
     * @param later the names that will be claimed, which a suffixed name must leave free
     * @param notes is told of each name that gets a suffix
     */
    public ColumnNames(Stream<String> fixed, Stream<String> later, Consumer<String> notes) {
        this.notes = notes;
        fixed.forEach(name -> taken.put(key(name), name));
        later.forEach(name -> reserved.add(key(name)));
    }

    /** A key that is equal for two names exactly when SQL takes them for the same. */
    public static String key(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    /** Takes a column name. If the name is already taken, its kind is added as a suffix, as in {@code R0_parameter}. */
    public String claim(String name, String kind) {
        String other = taken.get(key(name));
        String column = name;
        for (int copy = 1; taken.containsKey(key(column)) || (copy > 1 && reserved.contains(key(column))); copy++) {
            column = name + "_" + kind + (copy == 1 ? "" : "_" + copy);
        }
        taken.put(key(column), column);
        if (other != null) {
            notes.accept("the " + kind + " " + Words.cut(name) + " is stored as " + Words.cut(column) + ", since "
                    + (other.equals(name) ? "that name is taken" : "SQL cannot tell it from " + Words.cut(other)));
        }
        return column;
    }

    /** Makes repeated names distinct, as a join's columns need: a second {@code x} becomes {@code x_2}. */
    public static List<String> numberRepeats(List<String> names) {
        Set<String> distinct = new LinkedHashSet<>();
        for (String name : names) {
            String free = name;
            for (int copy = 2; !distinct.add(free); copy++) {
                free = name + "_" + copy;
            }
        }
        return List.copyOf(distinct);
    }
}
