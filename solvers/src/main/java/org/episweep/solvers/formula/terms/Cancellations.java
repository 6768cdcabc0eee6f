package org.episweep.solvers.formula.terms;

import org.episweep.solvers.formula.Operator;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites the formulas that lose their digits when few are infected. Computed as it is written, a force of infection
 * such as 1 - exp(-k I) has no correct digits left at a prevalence of 1e-16, but -expm1(-k I) has them all.
 */
public final class Cancellations {
    /** How deep into a product or a quotient the search for exponentials goes. */
    private static final int MAX_DEPTH = 6;

    /**
     * A term written as the exponential of something.
     *
     * @param valid a test that holds where the exponent may be used, which is where each base of a power is near 1
     */
    private record Exponential(Term exponent, Term valid) {}

    private final Terms terms;

    private Cancellations(Terms terms) {
        this.terms = terms;
    }

    /** Rewrites 1 - exp(x), 1 - 1 / exp(x), 1 - a^b, log(1 + x) and their like, if the term reads the state. */
    public static Term removed(Terms terms, Term term) {
        return term.readsState() ? new Cancellations(terms).rewritten(term) : term;
    }

    private Term rewritten(Term term) {
        if (term.is(Operator.LOG)) {
            return logarithm(term.part(0));
        }
        if (!term.is(Operator.SUBTRACT)) {
            return term;
        }
        Term left = term.part(0);
        Term right = term.part(1);
        if (left.isConstant(1) || right.isConstant(1)) {
            return lessOne(term, left.isConstant(1) ? right : left, left.isConstant(1), terms.constant(1));
        }
        // The number who leave, written as S - S * exp(-x), is S * (1 - exp(-x)).
        for (int side = 0; side < 2 && right.is(Operator.MULTIPLY); side++) {
            if (right.part(side).equals(left)) {
                return lessOne(term, right.part(1 - side), true, left);
            }
        }
        return right.is(Operator.DIVIDE) && right.part(0).equals(left)
                ? lessOne(term, terms.apply(Operator.DIVIDE, terms.constant(1), right.part(1)), true, left)
                : term;
    }

    /** Returns factor * (x - 1), or its negative, through expm1. If x is not an exponential, returns the original. */
    private Term lessOne(Term original, Term x, boolean negated, Term factor) {
        Exponential form = x.is(Operator.ADD) || x.is(Operator.SUBTRACT) || !x.readsState() ? null : exponential(x, 0);
        if (form == null) {
            return original;
        }
        Term excess = terms.expm1OrLog1p(Term.Kind.EXPM1, form.exponent());
        Term exact = terms.times(factor, negated ? terms.apply(Operator.NEGATE, excess) : excess);
        return terms.apply(Operator.IF, form.valid(), exact, original);
    }

    /** Writes 1, exp(a), a^b, 1 + a, and products and quotients of those, as an exponential. Anything else gives null. */
    private @Nullable Exponential exponential(Term x, int depth) {
        Term always = terms.constant(1);
        if (x.isConstant(1) || x.is(Operator.EXP)) {
            return new Exponential(x.isConstant(1) ? terms.constant(0) : x.part(0), always);
        }
        if (x.is(Operator.POWER) && x.part(0).is(Operator.EXP)) {
            return new Exponential(terms.times(x.part(1), x.part(0).part(0)), always);
        }
        if (x.is(Operator.POWER)) {
            return new Exponential(terms.times(x.part(1), logarithm(x.part(0))), isAboveHalf(x.part(0)));
        }
        if ((x.is(Operator.ADD) || x.is(Operator.SUBTRACT))
                && x.readsState()
                && logarithm(x).kind() == Term.Kind.LOG1P) {
            return new Exponential(logarithm(x), isAboveHalf(x));
        }
        if (depth == MAX_DEPTH || !(x.is(Operator.MULTIPLY) || x.is(Operator.DIVIDE))) {
            return null;
        }
        Exponential a = exponential(x.part(0), depth + 1);
        Exponential b = exponential(x.part(1), depth + 1);
        return a == null || b == null
                ? null
                : new Exponential(
                        terms.apply(
                                x.is(Operator.MULTIPLY) ? Operator.ADD : Operator.SUBTRACT, a.exponent(), b.exponent()),
                        terms.times(a.valid(), b.valid()));
    }

    private Term isAboveHalf(Term base) {
        return terms.apply(Operator.GREATER, base, terms.constant(0.5));
    }

    /** The logarithm of x, which uses log1p if x has the form 1 + y or 1 - y. */
    private Term logarithm(Term x) {
        if (x.is(Operator.ADD) && (x.part(0).isConstant(1) || x.part(1).isConstant(1))) {
            return terms.expm1OrLog1p(Term.Kind.LOG1P, x.part(x.part(0).isConstant(1) ? 1 : 0));
        }
        return x.is(Operator.SUBTRACT) && x.part(0).isConstant(1)
                ? terms.expm1OrLog1p(Term.Kind.LOG1P, terms.apply(Operator.NEGATE, x.part(1)))
                : terms.apply(Operator.LOG, x);
    }
}
