package org.episweep.solvers.formula.bounds;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Elements;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.numerics.ode.Timeline;

/** The parts of some terms that depend on time and not on the state: a model's seasons, pulses and interventions. */
public final class Forcing {
    /** Where time and state meet inside a function, nothing can be known beforehand, and every step is kept short. */
    private static final int PIECES_WHEN_ENTANGLED = 2048;

    private static final Set<Operator> SEPARABLE = Set.of(
            Operator.ADD,
            Operator.SUBTRACT,
            Operator.MULTIPLY,
            Operator.DIVIDE,
            Operator.NEGATE,
            Operator.IF,
            Operator.AND,
            Operator.OR,
            Operator.MIN,
            Operator.MAX);

    private final Program signals;
    private final boolean entangled;

    public Forcing(List<Term> roots) {
        List<Term> mixed = Term.inOrder(roots).stream()
                .filter(term -> term.readsTime() && term.readsState())
                .toList();
        Set<Term> found = new LinkedHashSet<>();
        Stream.concat(roots.stream(), mixed.stream().flatMap(term -> term.parts().stream()))
                .filter(term -> term.readsTime() && !term.readsState())
                .forEach(found::add);
        signals = new Program(cores(found));
        entangled = mixed.stream()
                .anyMatch(term -> !isLinear(term) && SEPARABLE.stream().noneMatch(term::is));
    }

    /** An array that is a sum of single signals is as smooth as they are, and they are far fewer to look through. */
    private static List<Term> cores(Set<Term> signals) {
        Set<Term> seen = new LinkedHashSet<>(signals);
        Deque<Term> open = new ArrayDeque<>(signals);
        List<Term> cores = new ArrayList<>();
        while (!open.isEmpty()) {
            Term term = open.pop();
            List<Term> varying = term.parts().stream().filter(Term::varies).toList();
            boolean scaled = (term.is(Operator.MULTIPLY) && varying.size() == 1)
                    || (term.is(Operator.DIVIDE) && !term.part(1).varies());
            if (isLinear(term)
                    || (!term.axes().isEmpty() && (scaled || term.is(Operator.ADD) || term.is(Operator.SUBTRACT)))) {
                varying.stream().filter(seen::add).forEach(open::push);
            } else {
                cores.add(term);
            }
        }
        return cores;
    }

    private static boolean isLinear(Term term) {
        return switch (term.kind()) {
            case SUM, MIX, SHIFT, SWAP, SPREAD -> true;
            default -> false;
        };
    }

    /** Whether nothing depends on time. */
    public boolean isAbsent() {
        return signals.outputs().isEmpty();
    }

    /** Cuts a span of time wherever the forcing jumps or bends, and so finely that no pulse hides inside a piece. */
    public Timeline timeline(double[] parameters, double from, double to) {
        Timeline whole = new Timeline(new double[] {from, to});
        if (isAbsent()) {
            return whole;
        }
        Timeline found = new FeatureSearch(new Smoothness(signals, parameters), whole).timeline();
        return entangled ? found.withPiecesUpTo((to - from) / PIECES_WHEN_ENTANGLED) : found;
    }

    /**
     * Whether its form proves that it repeats: time appears only as a t + b, inside a sine, cosine, tangent or
     * remainder that goes round a whole number of times in the period. It may repeat even if this is false.
     */
    public boolean plainlyRepeats(double[] parameters, double period) {
        double[] values = signals.bind(parameters).slots();
        double[] gain = new double[values.length]; // over one period; NaN if that is not the same at all times
        Elements elements = signals.elements();
        for (int slot = signals.firstVarying(); slot < gain.length; slot++) {
            Term term = elements.term(slot);
            int at = slot;
            int[] parts = IntStream.range(0, term.isElementwise() ? term.parts().size() : 1)
                    .map(part -> elements.operand(at, part))
                    .toArray();
            gain[slot] = term.kind() == Term.Kind.TIME
                    ? period
                    : term.isElementwise() || term.kind() == Term.Kind.LOOK_UP
                            ? gain(term, parts, gain, values)
                            : Double.NaN;
        }
        for (int slot : signals.outputSlots()) {
            if (gain[slot] != 0) {
                return false;
            }
        }
        return true;
    }

    private static double gain(Term term, int[] parts, double[] gain, double[] values) {
        boolean allRepeat = true;
        for (int part : parts) {
            allRepeat &= gain[part] == 0;
        }
        if (allRepeat || term.kind() != Term.Kind.APPLY) {
            return allRepeat ? 0 : Double.NaN;
        }
        double a = gain[parts[0]];
        double factor = parts.length == 2 && !term.part(1).varies() ? values[parts[1]] : Double.NaN;
        return switch (term.operator()) {
            case ADD -> a + gain[parts[1]];
            case SUBTRACT -> a - gain[parts[1]];
            case NEGATE -> -a;
            case MULTIPLY -> term.part(0).varies() ? a * factor : values[parts[0]] * gain[parts[1]];
            case DIVIDE -> a / factor;
            case SIN, COS -> ifWhole(a / (2 * Math.PI));
            case TAN -> ifWhole(a / Math.PI);
            case MOD -> ifWhole(a / factor);
            case FLOOR -> a + ifWhole(a);
            default -> Double.NaN;
        };
    }

    private static double ifWhole(double turns) {
        return Math.abs(turns - Math.rint(turns)) <= 1e-14 * Math.abs(turns) ? 0 : Double.NaN;
    }
}
