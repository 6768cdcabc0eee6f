package org.episweep.solvers.formula.terms;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToIntFunction;

/** Sorts a program's varying terms into passes. Elementwise terms with the same axes share a loop, and local variables. */
final class Schedule {
    /** The terms of one loop, each after its parts, or else one term that is not elementwise. */
    record Pass(Axes axes, List<Term> terms) {}

    private record Key(int level, Axes axes) {}

    private final List<Pass> passes = new ArrayList<>();
    private final Map<Term, Integer> passOf = new HashMap<>();
    private final Set<Term> shared = new HashSet<>();

    /** @param weight how much of a pass a term takes up, given the most that one may hold */
    Schedule(List<Term> varying, ToIntFunction<Term> weight, int most) {
        Map<Term, Integer> levels = new HashMap<>();
        Map<Key, List<Term>> groups = new LinkedHashMap<>();
        for (Term term : varying) {
            int level = term.parts().stream()
                    .filter(levels::containsKey)
                    .mapToInt(part -> Objects.requireNonNull(levels.get(part)) + (fuses(part, term) ? 0 : 1))
                    .max()
                    .orElse(0);
            // The state and the time can be read from anywhere.
            if (!term.parts().isEmpty()) {
                levels.put(term, level);
                groups.computeIfAbsent(new Key(level, term.axes()), key -> new ArrayList<>())
                        .add(term);
            }
        }
        groups.entrySet().stream()
                .sorted(Comparator.comparingInt(group -> group.getKey().level()))
                .forEach(group -> split(group.getValue(), weight, most));
        for (Term term : varying) {
            term.parts().stream().filter(part -> !together(part, term)).forEach(shared::add);
        }
    }

    List<Pass> passes() {
        return passes;
    }

    /** Whether two terms are computed in the same loop. */
    boolean together(Term one, Term other) {
        return passOf.containsKey(one) && passOf.get(one).equals(passOf.get(other));
    }

    /** Whether another pass reads a term, so that it must be stored. */
    boolean isShared(Term term) {
        return shared.contains(term);
    }

    private void split(List<Term> group, ToIntFunction<Term> weight, int most) {
        int filled = most;
        for (Term term : group.stream()
                .sorted(Comparator.comparing(each -> !each.isElementwise()))
                .toList()) {
            if (filled >= most || !term.isElementwise()) {
                passes.add(new Pass(term.axes(), new ArrayList<>()));
                filled = 0;
            }
            passes.get(passes.size() - 1).terms().add(term);
            passOf.put(term, passes.size() - 1);
            filled += weight.applyAsInt(term);
        }
    }

    private static boolean fuses(Term part, Term term) {
        return part.isElementwise()
                && term.isElementwise()
                && term.kind() != Term.Kind.SWAP
                && part.axes().equals(term.axes());
    }
}
