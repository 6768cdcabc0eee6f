package org.episweep.solvers.formula.bounds;

import java.util.stream.IntStream;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Elements;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;

/**
 * Judges functions of time over a span, from the ranges of all their inner terms. Looking inside finds a small pulse
 * on top of a large wave, which the range of the sum would hide.
 */
final class Smoothness {
    /** A function may jump or bend. */
    static final int BREAKS = 1;

    /** A function may change too sharply for a dozen samples to notice. */
    static final int SHARP = 2;

    private static final double[] NO_STATE = {};

    /** A term this small, such as the far tail of a pulse, cannot matter however it varies. */
    private static final double NEGLIGIBLE = 1e-40;

    /** The highest degree of polynomial that a step of order 8 follows with room to spare. */
    private static final double GENTLE_DEGREE = 6;

    // The widest that an argument may range while its function stays like such a polynomial.
    private static final double GENTLE_EXP = 4;
    private static final double ONE_WAVE = 7;
    private static final double GENTLE_TANH = 2;
    private static final double GENTLE_TAN = 0.5;

    /** A value that changes by more than this factor is near a pole or a branch point. */
    private static final double NEAR_POLE = 8;

    /** A power that changes by more than this factor has become a pulse. */
    private static final double PULSE = 64;

    private final Program program;
    private final Elements elements;
    private final TermBounds bounds;
    private final int[][] reads;
    private final int[] findings;
    private final double[] degrees;

    Smoothness(Program program, double[] parameters) {
        this.program = program;
        bounds = new TermBounds(program, parameters);
        elements = program.elements();
        reads = IntStream.range(program.firstVarying(), program.size())
                .mapToObj(this::parts)
                .toArray(int[][]::new);
        findings = new int[program.size()];
        degrees = new double[findings.length];
        for (int slot = program.firstVarying(); slot < findings.length; slot++) {
            degrees[slot] = degree(elements.term(slot), parts(slot));
        }
    }

    /** {@link #BREAKS}, {@link #SHARP}, both or neither. */
    int over(double from, double to) {
        bounds.over(from, to, NO_STATE, NO_STATE);
        for (int slot = program.firstVarying(); slot < findings.length; slot++) {
            Interval range = bounds.range(slot);
            int found = range.isPoint() ? 0 : inherited(slot) | own(slot, range);
            findings[slot] = range.largest() < NEGLIGIBLE ? found & BREAKS : found;
        }
        int all = 0;
        for (int slot : program.outputSlots()) {
            all |= findings[slot];
        }
        return all;
    }

    /** A hash of the branch that every term is on at this time. */
    long branchesAt(double time) {
        bounds.over(time, time, NO_STATE, NO_STATE);
        long hash = 0;
        for (int slot = program.firstVarying(); slot < findings.length; slot++) {
            hash = 1_000_003 * hash + Double.hashCode(bounds.branch(slot) + 0.0);
        }
        return hash;
    }

    private int inherited(int slot) {
        int[] parts = reads[slot - program.firstVarying()];
        if (elements.term(slot).is(Operator.IF) && !Double.isNaN(bounds.branch(slot))) {
            return findings[parts[(int) bounds.branch(slot)]];
        }

        int all = 0;
        for (int part : parts) {
            all |= findings[part];
        }
        return all;
    }

    private int own(int slot, Interval range) {
        return (Double.isNaN(bounds.branch(slot)) ? BREAKS : 0) | (isSharp(slot, range) ? SHARP : 0);
    }

    private boolean isSharp(int slot, Interval range) {
        Term term = elements.term(slot);
        if (term.kind() != Term.Kind.APPLY) {
            return (term.kind() == Term.Kind.EXPM1 || term.kind() == Term.Kind.LOG1P) && range.high() - range.low() > 1;
        }
        int[] parts = reads[slot - program.firstVarying()];
        Interval a = bounds.range(parts[0]);
        double width = a.high() - a.low();
        boolean steep = degrees[slot] > GENTLE_DEGREE && spans(range, PULSE);
        return switch (term.operator()) {
            case EXP -> width > GENTLE_EXP;
            case SIN, COS -> width > ONE_WAVE;
            case TANH -> width > GENTLE_TANH;
            case TAN -> width > GENTLE_TAN || range.high() - range.low() > NEAR_POLE * (1 + range.smallest());
            case LOG, LOG10, SQRT -> spans(a, NEAR_POLE);
            case DIVIDE -> spans(bounds.range(parts[1]), NEAR_POLE);
            case MULTIPLY -> steep && term.part(0).varies() && term.part(1).varies();
            case POWER -> isWhole(bounds.range(parts[1])) ? steep : spans(a, NEAR_POLE) || spans(range, PULSE);
            default -> false;
        };
    }

    /** The degree of a term as a polynomial in gentle functions. High powers make pulses out of waves. */
    private double degree(Term term, int[] parts) {
        if (term.is(Operator.MULTIPLY)) {
            return degrees[parts[0]] + degrees[parts[1]];
        }
        if (term.is(Operator.POWER) && !term.part(1).varies()) {
            return degrees[parts[0]] * Math.max(1, bounds.range(parts[1]).largest());
        }
        double largest = 1;
        for (int part : parts) {
            largest = Math.max(largest, degrees[part]);
        }
        return largest;
    }

    /** The slots that a slot reads, without the entries of tables and matrices that do not vary. */
    private int[] parts(int slot) {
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

    private static boolean isWhole(Interval exponent) {
        return exponent.isPoint() && exponent.low() >= 0 && exponent.low() == Math.rint(exponent.low());
    }

    private static boolean spans(Interval range, double ratio) {
        return range.largest() > ratio * range.smallest();
    }
}
