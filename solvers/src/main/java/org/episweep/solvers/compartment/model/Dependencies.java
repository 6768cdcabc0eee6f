package org.episweep.solvers.compartment.model;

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
import org.episweep.solvers.formula.Formula;

/** Orders named formulas so that each comes after those that it reads. */
final class Dependencies {
    private static final int LONGEST_SHOWN = 8;

    private Dependencies() {}

    /** The names in order, or an input error that shows a circle. It keeps its own stack, as chains can be long. */
    static List<String> inOrder(Map<String, Formula> formulas, Function<String, Location> lines) {
        Set<String> done = new LinkedHashSet<>();
        Map<String, Iterator<String>> open = new HashMap<>();
        Deque<String> path = new ArrayDeque<>();
        Iterator<String> roots = formulas.keySet().iterator();
        while (roots.hasNext() || !path.isEmpty()) {
            Iterator<String> unread = path.isEmpty() ? roots : Objects.requireNonNull(open.get(path.getLast()));
            if (!unread.hasNext()) {
                done.add(path.removeLast());
                continue;
            }
            String name = unread.next();
            Formula formula = formulas.get(name);
            if (formula != null && !done.contains(name)) {
                if (open.put(name, formula.names().iterator()) != null) {
                    throw lines.apply(name).error("circular definition: " + circle(new ArrayList<>(path), name));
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
