package org.episweep.solvers.formula.bounds;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Elements;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.numerics.ode.Timeline;

/**
 * The forcing of a model: the parts of its terms that depend on time but not on the state, such as seasons, pulses and
 * interventions. The forcing is analysed before a run, so that the integrator cannot step over a feature of it.
 */
public final class Forcing {
    /**
     * The least number of pieces in a timeline when time and state meet inside a nonlinear function, as in
     * {@code exp(t * I)}. Such a term cannot be analysed before the run, so every step is kept short. More pieces catch
     * narrower pulses, but cost steps.
     */
    private static final int PIECES_WHEN_UNANALYSABLE = 2048;

    /** The most spans whose timelines are kept. A run of many periods asks for one in each. */
    private static final int MAX_TIMELINES_KEPT = 256;

    private record Span(double from, double to) {}

    /** The timelines that have been found for one set of the values that the signals read. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Found(double[] values, Map<Span, Timeline> timelines) {}

    /** The indices of the parameters that the signals read. */
    private final int[] parametersRead;

    /** Most points of a sweep differ only in parameters that the signals do not read, and so share their timelines. */
    private volatile Found latest = new Found(new double[0], new ConcurrentHashMap<>());

    /** Computes the terms that depend on time alone. */
    private final Program signals;
    /**
     * Whether some term combines time and state in a way that hides its features from an analysis of the forcing alone.
     */
    private final boolean mixesTimeAndState;

    /** Extracts the forcing from the given terms and everything that they are made of. */
    public Forcing(List<Term> roots) {
        List<Term> mixed = Term.inOrder(roots).stream()
                .filter(term -> term.readsTime() && term.readsState())
                .toList();
        Set<Term> found = new LinkedHashSet<>();
        Stream.concat(roots.stream(), mixed.stream().flatMap(term -> term.parts().stream()))
                .filter(term -> term.readsTime() && !term.readsState())
                .forEach(found::add);
        signals = new Program(underlyingSignals(found));
        parametersRead = Term.inOrder(signals.outputs()).stream()
                .filter(term -> term.kind() == Term.Kind.PARAMETER)
                .flatMapToInt(term ->
                        IntStream.range(term.index(), term.index() + term.axes().size()))
                .toArray();
        mixesTimeAndState = mixed.stream().anyMatch(term -> !isLinear(term) && !isSeparable(term));
    }

    /**
     * Strips constant factors from signals, and sums from arrays of them, and returns the signals underneath. What is built
     * in that way is as smooth as the signals are, and the signals have fewer elements and read fewer parameters.
     */
    private static List<Term> underlyingSignals(Set<Term> signals) {
        Set<Term> seen = new LinkedHashSet<>(signals);
        Deque<Term> open = new ArrayDeque<>(signals);
        List<Term> underlying = new ArrayList<>();
        while (!open.isEmpty()) {
            Term term = open.pop();
            if (isLinear(term)
                    || (isSumOrMultiple(term)
                            && (!term.axes().isEmpty() || term.is(Operator.MULTIPLY) || term.is(Operator.DIVIDE)))) {
                term.parts().stream().filter(Term::varies).filter(seen::add).forEach(open::push);
            } else {
                underlying.add(term);
            }
        }
        return underlying;
    }

    /**
     * Whether the term only adds up, copies or rearranges the elements of an array, or multiplies the array by a
     * matrix.
     */
    private static boolean isLinear(Term term) {
        return switch (term.kind()) {
            case SUM, MIX, SHIFT, GATHER, SWAP, SPREAD -> true;
            default -> false;
        };
    }

    /** Whether a term that combines time and state is taken to have only the pulses in time that its parts have. */
    private static boolean isSeparable(Term term) {
        return term.kind() == Term.Kind.APPLY
                && switch (term.operator()) {
                    case ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE, IF, AND, OR, MIN, MAX -> true;
                    case POWER,
                            LESS,
                            AT_MOST,
                            GREATER,
                            AT_LEAST,
                            EQUAL,
                            UNEQUAL,
                            NOT,
                            EXP,
                            LOG,
                            LOG10,
                            SQRT,
                            ABS,
                            FLOOR,
                            ROUND,
                            MOD,
                            SIN,
                            COS,
                            TAN,
                            TANH -> false;
                };
    }

    /** Whether a term that varies is a sum, a difference, or one varying part times or over a fixed factor. */
    private static boolean isSumOrMultiple(Term term) {
        return term.kind() == Term.Kind.APPLY
                && switch (term.operator()) {
                    case ADD, SUBTRACT -> true;
                    case MULTIPLY -> term.part(0).varies() != term.part(1).varies();
                    case DIVIDE -> !term.part(1).varies();
                    case POWER,
                            NEGATE,
                            LESS,
                            AT_MOST,
                            GREATER,
                            AT_LEAST,
                            EQUAL,
                            UNEQUAL,
                            AND,
                            OR,
                            NOT,
                            IF,
                            EXP,
                            LOG,
                            LOG10,
                            SQRT,
                            ABS,
                            FLOOR,
                            ROUND,
                            MIN,
                            MAX,
                            MOD,
                            SIN,
                            COS,
                            TAN,
                            TANH -> false;
                };
    }

    /** Whether the model has no forcing: none of its terms depends on time. */
    public boolean isAbsent() {
        return signals.outputs().isEmpty();
    }

    /**
     * Cuts a span of time at every jump and kink of the forcing, and finely enough that no pulse can hide inside a
     * piece.
     */
    public Timeline timeline(double[] parameters, double from, double to) {
        if (isAbsent()) {
            return new Timeline(new double[] {from, to});
        }
        double[] values = new double[parametersRead.length];
        Arrays.setAll(values, i -> parameters[parametersRead[i]]);
        Found known = latest;
        if (!Arrays.equals(known.values(), values) || known.timelines().size() > MAX_TIMELINES_KEPT) {
            known = new Found(values, new ConcurrentHashMap<>());
            latest = known;
        }
        Span span = new Span(from, to);
        Timeline timeline = known.timelines().get(span);
        if (timeline == null) {
            timeline = search(parameters, from, to);
            known.timelines().put(span, timeline);
        }
        return timeline;
    }

    private Timeline search(double[] parameters, double from, double to) {
        Timeline whole = new Timeline(new double[] {from, to});
        Timeline found = new FeatureSearch(new Smoothness(signals, parameters), whole).timeline();
        return mixesTimeAndState ? found.withPiecesUpTo((to - from) / PIECES_WHEN_UNANALYSABLE) : found;
    }

    /**
     * Whether the form of the formulas proves that the forcing has the given period. The proof needs time to appear
     * only as a t + b, inside a sine, cosine, tangent or remainder that completes a whole number of cycles in the
     * period. A result of false means only that there is no proof.
     */
    public boolean plainlyRepeats(double[] parameters, double period) {
        double[] values = signals.bind(parameters).slots();
        double[] drifts = new double[values.length]; // over one period; NaN if that is not the same at all times
        Elements elements = signals.elements();
        for (int slot = signals.firstVarying(); slot < drifts.length; slot++) {
            Term term = elements.term(slot);
            int at = slot;
            int[] parts = IntStream.range(0, term.isElementwise() ? term.parts().size() : 1)
                    .map(part -> elements.operand(at, part))
                    .toArray();
            drifts[slot] = term.kind() == Term.Kind.TIME
                    ? period
                    : term.isElementwise() || term.kind() == Term.Kind.LOOK_UP
                            ? driftPerPeriod(term, parts, drifts, values)
                            : Double.NaN;
        }
        for (int slot : signals.outputSlots()) {
            if (drifts[slot] != 0) {
                return false;
            }
        }
        return true;
    }

    /**
     * The drift of one element of a term, f(t + period) - f(t). It is 0 if the element is periodic, and NaN if it is
     * not known to be the same for all t.
     *
     * @param parts the slots of the element's operands
     * @param drifts the drift of every earlier slot
     * @param values the values of the slots that do not vary
     */
    private static double driftPerPeriod(Term term, int[] parts, double[] drifts, double[] values) {
        boolean allRepeat = true;
        for (int part : parts) {
            allRepeat &= drifts[part] == 0;
        }
        if (allRepeat || term.kind() != Term.Kind.APPLY) {
            return allRepeat ? 0 : Double.NaN;
        }
        double a = drifts[parts[0]];
        double factor = parts.length == 2 && !term.part(1).varies() ? values[parts[1]] : Double.NaN;
        return switch (term.operator()) {
            case ADD -> a + drifts[parts[1]];
            case SUBTRACT -> a - drifts[parts[1]];
            case NEGATE -> -a;
            case MULTIPLY -> term.part(0).varies() ? a * factor : values[parts[0]] * drifts[parts[1]];
            case DIVIDE -> a / factor;
            case SIN, COS -> zeroIfWhole(a / (2 * Math.PI));
            case TAN -> zeroIfWhole(a / Math.PI);
            case MOD -> zeroIfWhole(a / factor);
            case FLOOR -> a + zeroIfWhole(a);
            case POWER,
                    LESS,
                    AT_MOST,
                    GREATER,
                    AT_LEAST,
                    EQUAL,
                    UNEQUAL,
                    AND,
                    OR,
                    NOT,
                    IF,
                    EXP,
                    LOG,
                    LOG10,
                    SQRT,
                    ABS,
                    ROUND,
                    MIN,
                    MAX,
                    TANH -> Double.NaN;
        };
    }

    /** Returns a drift of 0 if the number of cycles in a period is whole to within rounding, and otherwise NaN. */
    private static double zeroIfWhole(double turns) {
        return Math.abs(turns - Math.rint(turns)) <= 1e-14 * Math.abs(turns) ? 0 : Double.NaN;
    }
}
