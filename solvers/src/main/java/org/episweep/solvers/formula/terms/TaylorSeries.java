package org.episweep.solvers.formula.terms;

import static org.episweep.solvers.formula.Operator.COS;
import static org.episweep.solvers.formula.Operator.DIVIDE;
import static org.episweep.solvers.formula.Operator.IF;
import static org.episweep.solvers.formula.Operator.MULTIPLY;
import static org.episweep.solvers.formula.Operator.NEGATE;
import static org.episweep.solvers.formula.Operator.POWER;
import static org.episweep.solvers.formula.Operator.SIN;
import static org.episweep.solvers.formula.Operator.SUBTRACT;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Builds the Taylor coefficients of the solution of y' = f(t, y) as terms, by the recurrences of automatic differentiation
 * (Jorba and Zou 2005, "A software package for the numerical integration of ODEs by means of high-order Taylor methods").
 *
 * <p>A series knows only the start of a step, so it is built only for equations that can hold no surprise further on: those
 * made of sums, products, quotients, squares and sinusoids, with branches that depend on the time or on constant parts of
 * the state. A kink such as {@code min(I, beds)}, or a sigmoid that is still flat, would go unseen.
 */
public final class TaylorSeries {
    /** The most terms in the coefficients, beyond which compiling them would take seconds. */
    private static final int MAX_TERMS = 8_000;
    /** The most elements in all those terms, each of which takes memory in every thread. */
    private static final long MAX_ELEMENTS = 4_000_000;

    private final Terms terms;
    private final Term zero;
    /** The unit of time in which the series are expanded. */
    private final Term unit;
    /** The coefficients so far of each term that changes within a step, from order 0. Other terms have no entry. */
    private final Map<Term, List<Term>> series = new HashMap<>();

    private TaylorSeries(Terms terms, Term unit) {
        this.terms = terms;
        this.unit = unit;
        zero = terms.constant(0);
    }

    /**
     * Returns the program for the coefficients of orders 1 to {@code order}, or nothing if the equations are unsuitable or too
     * large. Its outputs are the whole state's coefficients of order 1, then those of order 2, and so on. Its state is the
     * equations' own, followed by the unit of time and by any time well inside the current piece of the timeline.
     *
     * @param states the parts of the state vector, in order
     * @param slopes the derivative of each of those parts
     */
    public static Optional<Program> of(Terms terms, List<Term> states, List<Term> slopes, int order) {
        int size = states.stream().mapToInt(state -> state.axes().size()).sum();
        TaylorSeries taylor = new TaylorSeries(terms, terms.state(size, Axes.NONE));
        List<Term> smooth = SingleBranch.of(terms, slopes, terms.state(size + 1, Axes.NONE));
        for (int i = 0; i < states.size(); i++) {
            if (!slopes.get(i).isZero()) {
                taylor.begin(states.get(i));
            }
        }
        List<Term> changing = taylor.beginAllThatChange(smooth);
        return changing.stream().allMatch(taylor::hasRule) && taylor.fits(changing, states, order)
                ? Optional.of(new Program(taylor.expand(states, smooth, changing, order)))
                : Optional.empty();
    }

    private void begin(Term term) {
        series.put(term, new ArrayList<>(List.of(term)));
    }

    /** Begins a series for each term that changes within a step, and returns those terms, each after its parts. */
    private List<Term> beginAllThatChange(List<Term> slopes) {
        // The recurrence for a sine reads the cosine of the same angle, and the other way round.
        List<Term> roots = new ArrayList<>(slopes);
        Term.inOrder(slopes).stream().filter(TaylorSeries::isSinusoid).forEach(term -> roots.add(partner(term)));
        List<Term> changing = new ArrayList<>();
        for (Term term : Term.inOrder(roots)) {
            if (term.kind() == Term.Kind.TIME || term.parts().stream().anyMatch(this::changes)) {
                begin(term);
                changing.add(term);
            }
        }
        return changing;
    }

    private boolean changes(Term term) {
        return series.containsKey(term);
    }

    /** Whether {@link #next} can expand a term that changes. */
    private boolean hasRule(Term term) {
        return switch (term.kind()) {
            case TIME, SPREAD, SWAP, GATHER, SUM, SHIFT, MIX -> true;
            case CONSTANT, PARAMETER, STATE, EXPM1, LOG1P, LOOK_UP, POSITION, STACK, RADIUS -> false;
            case APPLY ->
                switch (term.operator()) {
                    case ADD, SUBTRACT, NEGATE, MULTIPLY, DIVIDE -> true;
                    case POWER -> term.part(1).isConstant(2);
                    case IF -> !changes(term.part(0));
                    case SIN, COS -> !term.readsState();
                    case LESS,
                            AT_MOST,
                            GREATER,
                            AT_LEAST,
                            EQUAL,
                            UNEQUAL,
                            AND,
                            OR,
                            NOT,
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
                            TAN,
                            TANH -> false;
                };
        };
    }

    /** Whether the expansion stays within the limits on its size. A product of two series takes order^2 terms. */
    private boolean fits(List<Term> changing, List<Term> states, int order) {
        long count = 0;
        long elements = 0;
        for (Term term : Stream.concat(changing.stream(), states.stream()).toList()) {
            boolean convolves = term.is(POWER)
                    || ((term.is(DIVIDE) || term.is(MULTIPLY) || term.kind() == Term.Kind.MIX)
                            && changes(term.part(1))
                            && (term.is(DIVIDE) || changes(term.part(0))));
            long cost = convolves ? (long) order * order : order;
            count += cost;
            elements += cost * term.axes().size();
        }
        return count <= MAX_TERMS && elements <= MAX_ELEMENTS;
    }

    /** Adds one order at a time. The slopes' coefficients of order k give the state's of order k + 1. */
    private List<Term> expand(List<Term> states, List<Term> slopes, List<Term> changing, int order) {
        List<Term> outputs = new ArrayList<>();
        for (int k = 0; k < order; k++) {
            for (Term term : k == 0 ? List.<Term>of() : changing) {
                append(term, next(term, k));
            }
            Term factor = terms.times(unit, terms.constant(1.0 / (k + 1)));
            List<Term> integrated = new ArrayList<>();
            for (Term slope : slopes) {
                integrated.add(slope.isZero() ? zero : terms.times(coefficient(slope, k), factor));
            }
            for (int i = 0; i < states.size(); i++) {
                outputs.add(terms.spread(integrated.get(i), states.get(i).axes()));
                if (changes(states.get(i))) {
                    append(states.get(i), integrated.get(i));
                }
            }
        }
        return outputs;
    }

    private void append(Term term, Term coefficient) {
        Objects.requireNonNull(series.get(term)).add(coefficient);
    }

    private Term coefficient(Term term, int k) {
        List<Term> known = series.get(term);
        return known != null ? known.get(k) : k == 0 ? term : zero;
    }

    /** A term's coefficient of an order above 0, from those of its parts and its own lower ones. */
    private Term next(Term term, int k) {
        if (term.kind() == Term.Kind.TIME) {
            return k == 1 ? unit : zero;
        }
        Term a = term.part(0);
        Term b = term.part(term.parts().size() - 1);
        if (term.is(MULTIPLY) || term.kind() == Term.Kind.MIX) {
            return cauchyProduct(0, k, j -> terms.withParts(term, List.of(coefficient(a, j), coefficient(b, k - j))));
        }
        if (term.is(POWER)) {
            return cauchyProduct(0, k, j -> terms.times(coefficient(a, j), coefficient(a, k - j)));
        }
        if (term.is(DIVIDE)) {
            Term known = cauchyProduct(0, k - 1, j -> terms.times(coefficient(term, j), coefficient(b, k - j)));
            return terms.withParts(term, List.of(terms.apply(SUBTRACT, coefficient(a, k), known), b));
        }
        if (isSinusoid(term)) {
            Term sum = cauchyProduct(
                    1,
                    k,
                    j -> terms.times(
                            terms.times(terms.constant((double) j / k), coefficient(a, j)),
                            coefficient(partner(term), k - j)));
            return term.is(SIN) ? sum : terms.apply(NEGATE, sum);
        }
        if (term.is(IF)) {
            return terms.apply(IF, a, coefficient(term.part(1), k), coefficient(b, k));
        }
        // What remains is linear in its parts.
        return terms.withParts(
                term, term.parts().stream().map(part -> coefficient(part, k)).toList());
    }

    /**
     * Adds up products for j from {@code first} to {@code last}. The sum starts in the middle, since those products read the
     * lowest orders, and the processor can add them while it still computes the highest.
     */
    private Term cauchyProduct(int first, int last, IntFunction<Term> product) {
        return IntStream.rangeClosed(first, last)
                .boxed()
                .sorted(Comparator.comparingInt(j -> Math.abs(2 * j - first - last)))
                .map(product::apply)
                .reduce(zero, terms::plus);
    }

    private static boolean isSinusoid(Term term) {
        return term.is(SIN) || term.is(COS);
    }

    /** The cosine of a sine's angle, or the sine of a cosine's. */
    private Term partner(Term sinusoid) {
        return terms.apply(sinusoid.is(SIN) ? COS : SIN, sinusoid.part(0));
    }
}
