package org.episweep.solvers.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;

/** Sorts named formulas topologically, so that each formula comes after the formulas that it reads. */
public final class Dependencies {
    /** The most names that the message about a circular definition lists. */
    private static final int MAX_NAMES_SHOWN = 8;

    private Dependencies() {}

    /**
     * Returns the names in an order in which they can be evaluated, or throws an input error that shows a circular
     * definition. The depth-first search keeps its own stack, because a long chain of definitions would overflow the
     * JVM's.
     *
     * @param reads for each name, the names that its formula reads; a name that is not a key of this map is ignored
     * @param lines gives the place in the file where each name is defined
     */
    public static List<String> inOrder(Map<String, Set<String>> reads, Function<String, Location> lines) {
        Set<String> done = new LinkedHashSet<>();
        Map<String, Iterator<String>> open = new HashMap<>();
        Deque<String> path = new ArrayDeque<>();
        Iterator<String> roots = reads.keySet().iterator();
        while (roots.hasNext() || !path.isEmpty()) {
            Iterator<String> unread = path.isEmpty() ? roots : Objects.requireNonNull(open.get(path.getLast()));
            if (!unread.hasNext()) {
                done.add(path.removeLast());
                continue;
            }
            String name = unread.next();
            Set<String> read = reads.get(name);
            if (read != null && !done.contains(name)) {
                if (open.put(name, read.iterator()) != null) {
                    throw lines.apply(name)
                            .error("circular definition: " + describeCycle(new ArrayList<>(path), name)
                                    + "; give one of them a value");
                }
                path.addLast(name);
            }
        }
        return List.copyOf(done);
    }

    /** Writes the cycle that starts and ends at {@code name}, as in {@code a -> b -> a}. */
    private static String describeCycle(List<String> path, String name) {
        List<String> circle = path.subList(path.indexOf(name), path.size());
        return circle.stream().limit(MAX_NAMES_SHOWN).map(Words::cut).collect(Collectors.joining(" -> "))
                + (circle.size() > MAX_NAMES_SHOWN ? " -> ... -> " : " -> ")
                + Words.cut(name);
    }
}
