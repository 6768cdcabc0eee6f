package org.episweep.solvers.formula.bounds;

import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.Program;
import org.episweep.solvers.formula.Term;

/**
 * Judges functions of time over a span, from the ranges of all their inner terms. Looking inside finds a small pulse
 * on top of a large wave, which the range of the sum would hide.
 */
final class Smoothness {
    /** A function may jump or bend. */
    static final int BREAKS = 1;

    /** A function may change too sharply for a dozen samples to notice. */
    static final int SHARP = 2;

    private static final Interval[] NO_STATE = {};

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
    private final TermBounds enclosure;
    private final int[] findings;
    private final double[] degrees;

    Smoothness(Program program, double[] parameters) {
        this.program = program;
        enclosure = new TermBounds(program, parameters);
        int[] varying = program.varying();
        findings = new int[varying[varying.length - 1] + 1];
        degrees = new double[findings.length];
        for (int slot : varying) {
            degrees[slot] = degree(program.term(slot), program.parts(slot));
        }
    }

    /** {@link #BREAKS}, {@link #SHARP}, both or neither. */
    int over(double from, double to) {
        enclosure.over(new Interval(from, to), NO_STATE);
        for (int slot : program.varying()) {
            Interval range = enclosure.range(slot);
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
        enclosure.over(new Interval(time, time), NO_STATE);
        long hash = 0;
        for (int slot : program.varying()) {
            hash = 1_000_003 * hash + Double.hashCode(enclosure.branch(slot) + 0.0);
        }
        return hash;
    }

    private int inherited(int slot) {
        int[] parts = program.parts(slot);
        if (program.term(slot).is(Operator.IF) && !Double.isNaN(enclosure.branch(slot))) {
            return findings[parts[(int) enclosure.branch(slot)]];
        }
        if (program.term(slot).kind() == Term.Kind.TABLE) {
            return findings[parts[0]]; // the rest, which can be hundreds, do not vary
        }
        int all = 0;
        for (int part : parts) {
            all |= findings[part];
        }
        return all;
    }

    private int own(int slot, Interval range) {
        return (Double.isNaN(enclosure.branch(slot)) ? BREAKS : 0) | (isSharp(slot, range) ? SHARP : 0);
    }

    private boolean isSharp(int slot, Interval range) {
        Term term = program.term(slot);
        if (term.kind() != Term.Kind.APPLY) {
            return term.kind() != Term.Kind.TIME && range.high() - range.low() > 1 && term.kind() != Term.Kind.TABLE;
        }
        int[] parts = program.parts(slot);
        Interval a = enclosure.range(parts[0]);
        double width = a.high() - a.low();
        boolean steep = degrees[slot] > GENTLE_DEGREE && spans(range, PULSE);
        return switch (term.operator()) {
            case EXP -> width > GENTLE_EXP;
            case SIN, COS -> width > ONE_WAVE;
            case TANH -> width > GENTLE_TANH;
            case TAN -> width > GENTLE_TAN || range.high() - range.low() > NEAR_POLE * (1 + range.smallest());
            case LOG, LOG10, SQRT -> spans(a, NEAR_POLE);
            case DIVIDE -> spans(enclosure.range(parts[1]), NEAR_POLE);
            case MULTIPLY -> steep && term.part(0).varies() && term.part(1).varies();
            case POWER -> isWhole(enclosure.range(parts[1])) ? steep : spans(a, NEAR_POLE) || spans(range, PULSE);
            default -> false;
        };
    }

    /** The degree of a term as a polynomial in gentle functions. High powers make pulses out of waves. */
    private double degree(Term term, int[] parts) {
        if (term.is(Operator.MULTIPLY)) {
            return degrees[parts[0]] + degrees[parts[1]];
        }
        if (term.is(Operator.POWER) && !term.part(1).varies()) {
            return degrees[parts[0]] * Math.max(1, enclosure.range(parts[1]).largest());
        }
        double largest = 1;
        for (int part : parts) {
            largest = Math.max(largest, degrees[part]);
        }
        return largest;
    }

    private static boolean isWhole(Interval exponent) {
        return exponent.isPoint() && exponent.low() >= 0 && exponent.low() == Math.rint(exponent.low());
    }

    private static boolean spans(Interval range, double ratio) {
        return range.largest() > ratio * range.smallest();
    }
}
