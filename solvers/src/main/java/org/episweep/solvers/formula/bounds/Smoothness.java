package org.episweep.solvers.formula.bounds;

import java.util.stream.IntStream;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Elements;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;

/**
 * Judges whether functions of time are smooth over a span, from interval bounds on all their inner terms. Looking at
 * the inner terms finds a small pulse on top of a large wave, which the range of the sum would hide.
 *
 * <p>The thresholds here are our own choices. Lower ones cut time into more pieces, and higher ones risk missing a
 * pulse.
 */
final class Smoothness {
    /** A flag for a function that may have a jump or a kink in the span. */
    static final int BREAKS = 1;

    /** A flag for a function that may change too sharply for the dozen samples of one integration step to notice. */
    static final int SHARP = 2;

    private static final double[] NO_STATE = {};

    /** A term below this size, such as the far tail of a pulse, is never flagged as {@link #SHARP}. */
    private static final double NEGLIGIBLE = 1e-40;

    /** The highest degree of polynomial that an integration step of order 8 resolves with room to spare. */
    private static final double GENTLE_DEGREE = 6;

    // The widest range of the argument over which exp, sin or cos, tanh and tan still resemble such a polynomial.
    private static final double GENTLE_EXP = 4;
    private static final double GENTLE_SINUSOID = 7;
    private static final double GENTLE_TANH = 2;
    private static final double GENTLE_TAN = 0.5;

    /**
     * A denominator, or the argument of a logarithm or root, that changes by more than this factor is near a
     * singularity.
     */
    private static final double SINGULARITY_RATIO = 8;

    /** A power or a product of high degree that changes by more than this factor counts as a pulse. */
    private static final double PULSE_RATIO = 64;

    private final Program program;
    private final Elements elements;
    private final TermBounds bounds;
    /** For each varying slot, the result of {@link #slotsReadBy}. */
    private final int[][] operandSlots;
    /** For each slot, the flags found over the latest span. */
    private final int[] flags;
    /** For each slot, the result of {@link #degree}. */
    private final double[] degrees;

    Smoothness(Program program, double[] parameters) {
        this.program = program;
        bounds = new TermBounds(program, parameters);
        elements = program.elements();
        operandSlots = IntStream.range(program.firstVarying(), program.size())
                .mapToObj(this::slotsReadBy)
                .toArray(int[][]::new);
        flags = new int[program.size()];
        degrees = new double[flags.length];
        for (int slot = program.firstVarying(); slot < flags.length; slot++) {
            degrees[slot] = degree(elements.term(slot), slotsReadBy(slot));
        }
    }

    /** Returns the flags of all the outputs over a span: {@link #BREAKS}, {@link #SHARP}, both or neither. */
    int flagsOver(double from, double to) {
        bounds.over(from, to, NO_STATE, NO_STATE);
        for (int slot = program.firstVarying(); slot < flags.length; slot++) {
            Interval range = bounds.range(slot);
            int found = range.isPoint() ? 0 : inheritedFlags(slot) | ownFlags(slot, range);
            flags[slot] = range.maxMagnitude() < NEGLIGIBLE ? found & BREAKS : found;
        }
        int all = 0;
        for (int slot : program.outputSlots()) {
            all |= flags[slot];
        }
        return all;
    }

    /**
     * A hash of the branch that every term is on at a time. If the hash differs at two times, a jump or kink lies
     * between them.
     */
    long branchesAt(double time) {
        bounds.over(time, time, NO_STATE, NO_STATE);
        long hash = 0;
        for (int slot = program.firstVarying(); slot < flags.length; slot++) {
            hash = 1_000_003 * hash + Double.hashCode(bounds.branch(slot) + 0.0);
        }
        return hash;
    }

    /**
     * The flags that a slot inherits from its operands. An {@code if} whose test is decided inherits only from the
     * chosen branch.
     */
    private int inheritedFlags(int slot) {
        int[] parts = operandSlots[slot - program.firstVarying()];
        if (elements.term(slot).is(Operator.IF) && !Double.isNaN(bounds.branch(slot))) {
            return flags[parts[(int) bounds.branch(slot)]];
        }

        int all = 0;
        for (int part : parts) {
            all |= flags[part];
        }
        return all;
    }

    /** The flags that a slot's own operation raises, given the range of the slot's value. */
    private int ownFlags(int slot, Interval range) {
        return (Double.isNaN(bounds.branch(slot)) ? BREAKS : 0) | (isSharp(slot, range) ? SHARP : 0);
    }

    /**
     * Whether a slot's own operation may turn gentle operands into a sharp change, given the range of the slot's value.
     */
    private boolean isSharp(int slot, Interval range) {
        Term term = elements.term(slot);
        if (term.kind() != Term.Kind.APPLY) {
            return (term.kind() == Term.Kind.EXPM1 || term.kind() == Term.Kind.LOG1P) && range.high() - range.low() > 1;
        }
        int[] parts = operandSlots[slot - program.firstVarying()];
        Interval a = bounds.range(parts[0]);
        double width = a.high() - a.low();
        boolean steep = degrees[slot] > GENTLE_DEGREE && exceedsRatio(range, PULSE_RATIO);
        return switch (term.operator()) {
            case EXP -> width > GENTLE_EXP;
            case SIN, COS -> width > GENTLE_SINUSOID;
            case TANH -> width > GENTLE_TANH;
            case TAN ->
                width > GENTLE_TAN || range.high() - range.low() > SINGULARITY_RATIO * (1 + range.minMagnitude());
            case LOG, LOG10, SQRT -> exceedsRatio(a, SINGULARITY_RATIO);
            case DIVIDE -> exceedsRatio(bounds.range(parts[1]), SINGULARITY_RATIO);
            case MULTIPLY -> steep && term.part(0).varies() && term.part(1).varies();
            case POWER ->
                isWhole(bounds.range(parts[1]))
                        ? steep
                        : exceedsRatio(a, SINGULARITY_RATIO) || exceedsRatio(range, PULSE_RATIO);
            case ADD,
                    SUBTRACT,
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
                    ABS,
                    FLOOR,
                    ROUND,
                    MIN,
                    MAX,
                    MOD -> false;
        };
    }

    /**
     * The degree of a term as a polynomial in gently varying functions. A high degree turns a wave into a pulse, as in
     * sin(t)^100.
     */
    private double degree(Term term, int[] parts) {
        double highest = 1;
        for (int part : parts) {
            highest = Math.max(highest, degrees[part]);
        }
        if (term.kind() != Term.Kind.APPLY) {
            return highest;
        }
        return switch (term.operator()) {
            case MULTIPLY -> degrees[parts[0]] + degrees[parts[1]];
            case POWER ->
                term.part(1).varies()
                        ? highest
                        : degrees[parts[0]] * Math.max(1, bounds.range(parts[1]).maxMagnitude());
            case ADD,
                    SUBTRACT,
                    DIVIDE,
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
                    TANH -> highest;
        };
    }

    /**
     * The slots whose smoothness a slot depends on. A look-up lists only its key, and a matrix is represented by its
     * first entry.
     */
    private int[] slotsReadBy(int slot) {
        Term term = elements.term(slot);
        return switch (term.kind()) {
            case TIME -> new int[0];
            case SUM, MIX ->
                IntStream.concat(
                                IntStream.range(0, term.along().size()).map(place -> elements.item(slot, place)),
                                IntStream.of(program.slot(term.part(0))))
                        .toArray();
            default ->
                IntStream.range(0, term.isElementwise() ? term.parts().size() : 1)
                        .map(part -> Math.max(0, elements.operand(slot, part)))
                        .toArray();
        };
    }

    /** Whether an exponent is a single whole number that is not negative. */
    private static boolean isWhole(Interval exponent) {
        return exponent.isPoint() && exponent.low() >= 0 && exponent.low() == Math.rint(exponent.low());
    }

    /** Whether the largest magnitude in a range is more than {@code ratio} times the smallest. */
    private static boolean exceedsRatio(Interval range, double ratio) {
        return range.maxMagnitude() > ratio * range.minMagnitude();
    }
}
