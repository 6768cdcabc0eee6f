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

/** Orders named formulas so that each comes after those that it reads. */
public final class Dependencies {
    private static final int LONGEST_SHOWN = 8;

    private Dependencies() {}

    /**
     * The names in order, or an input error that shows a circle. It keeps its own stack, as chains can be long.
     *
     * @param reads the names that each one reads, of which those that are not keys are passed over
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
                            .error("circular definition: " + circle(new ArrayList<>(path), name)
                                    + "; give one of them a value");
                }
                path.addLast(name);
            }
        }
        return List.copyOf(done);
    }

    private static String circle(List<String> path, String name) {
        List<String> circle = path.subList(path.indexOf(name), path.size());
        return circle.stream().limit(LONGEST_SHOWN).map(Words::cut).collect(Collectors.joining(" -> "))
                + (circle.size() > LONGEST_SHOWN ? " -> ... -> " : " -> ")
                + Words.cut(name);
    }
}
