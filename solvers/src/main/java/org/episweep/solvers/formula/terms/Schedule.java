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
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;

/**
 * Orders a program's varying terms into passes for code generation. Elementwise terms with the same axes are fused into
 * one loop, in which they hand values on through local variables.
 */
final class Schedule {
    /** Either the elementwise terms of one loop, each after its parts, or a single term that is not elementwise. */
    record Pass(Axes axes, List<Term> terms) {}

    /**
     * Identifies the terms that may share a loop. A term's level is the length of the longest chain of passes that must
     * precede it.
     */
    private record Key(int level, Axes axes) {}

    private final List<Pass> passes = new ArrayList<>();
    private final Map<Term, Integer> passOf = new HashMap<>();
    private final Set<Term> shared = new HashSet<>();

    /**
     * Schedules the varying terms, which must each come after their parts.
     *
     * @param weight estimates the size of a term's code
     * @param maxWeight the total weight at which a pass is full
     */
    Schedule(List<Term> varying, ToIntFunction<Term> weight, int maxWeight) {
        Map<Term, Integer> levels = new HashMap<>();
        Map<Key, List<Term>> groups = new LinkedHashMap<>();
        for (Term term : varying) {
            int level = term.parts().stream()
                    .filter(levels::containsKey)
                    .mapToInt(part -> Objects.requireNonNull(levels.get(part)) + (canFuse(part, term) ? 0 : 1))
                    .max()
                    .orElse(0);
            // The state and the time have no parts and need no pass, because any pass can read them directly.
            if (!term.parts().isEmpty()) {
                levels.put(term, level);
                groups.computeIfAbsent(new Key(level, term.axes()), key -> new ArrayList<>())
                        .add(term);
            }
        }
        groups.entrySet().stream()
                .sorted(Comparator.comparingInt(group -> group.getKey().level()))
                .forEach(group -> addPasses(group.getValue(), weight, maxWeight));
        for (Term term : varying) {
            term.parts().stream().filter(part -> !inSameLoop(part, term)).forEach(shared::add);
        }
    }

    List<Pass> passes() {
        return passes;
    }

    /**
     * Gives the generated expression for each operand of a term, by position. An operand that is computed in the same
     * loop is a local variable.
     *
     * @param load generates the read of any other operand, given that operand and its strides along the term's axes
     */
    IntFunction<String> operands(Term term, StorageNames places, BiFunction<Term, ToIntFunction<Axis>, String> load) {
        return position -> inSameLoop(term.part(position), term)
                ? places.local(term.part(position))
                : load.apply(term.part(position), axis -> term.stride(position, axis));
    }

    /** Whether two terms are computed in the same loop. */
    private boolean inSameLoop(Term one, Term other) {
        return passOf.containsKey(one) && passOf.get(one).equals(passOf.get(other));
    }

    /** Whether a term is read outside its own pass, so that its value must be stored in the slots. */
    boolean isReadByOtherPass(Term term) {
        return shared.contains(term);
    }

    /**
     * Adds the passes for terms of one level and shape: loops of limited weight, and then one pass for each term that
     * is not elementwise.
     */
    private void addPasses(List<Term> group, ToIntFunction<Term> weight, int maxWeight) {
        int filled = maxWeight;
        for (Term term : group.stream()
                .sorted(Comparator.comparing(each -> !each.isElementwise()))
                .toList()) {
            if (filled >= maxWeight || !term.isElementwise()) {
                passes.add(new Pass(term.axes(), new ArrayList<>()));
                filled = 0;
            }
            passes.get(passes.size() - 1).terms().add(term);
            passOf.put(term, passes.size() - 1);
            filled += weight.applyAsInt(term);
        }
    }

    /**
     * Whether a term can be computed in the same loop as one of its parts, because it reads only that part's current
     * element.
     */
    private static boolean canFuse(Term part, Term term) {
        return part.isElementwise()
                && term.isElementwise()
                && term.kind() != Term.Kind.SWAP
                && part.axes().equals(term.axes());
    }
}
