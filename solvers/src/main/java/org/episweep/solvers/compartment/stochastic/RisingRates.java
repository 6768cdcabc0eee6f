package org.episweep.solvers.compartment.stochastic;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.Stream;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;
import org.jspecify.annotations.Nullable;

/**
 * Bounds for rates that are sums and products of counts and of numbers that are not negative. Such rates rise with
 * every count, so their values at two corners of a box bound them. In a small model, compiled code gives those values
 * sooner than interval arithmetic does.
 */
final class RisingRates implements ChannelBounds {
    /** In a larger program, evaluating every rate twice costs more than updating only the bounds that changed. */
    private static final int MAX_SLOTS = 400;
    /** Larger constants could overflow in a product, so they are left to interval arithmetic. */
    private static final double LARGEST_FACTOR = 1e30;

    private final double[] low;
    private final double[] high;
    private final Program.Evaluator evaluator;

    private RisingRates(Program.Evaluator evaluator, int count) {
        this.evaluator = evaluator;
        low = new double[count];
        high = new double[count];
    }

    /** Returns the bounds for a model, or null if its rates are not of this form or are too many. */
    static @Nullable RisingRates of(BoundModel bound) {
        Program program = bound.model().derived().quickRates();
        if (program.size() - program.firstVarying() > MAX_SLOTS
                || !program.varying().stream().allMatch(RisingRates::rises)) {
            return null;
        }
        Program.Evaluator evaluator = bound.evaluator(program);
        boolean positive = Stream.concat(
                        program.varying().stream().flatMap(term -> term.parts().stream()), program.outputs().stream())
                .filter(part -> !part.varies())
                .flatMapToDouble(part -> Arrays.stream(
                        evaluator.slots(),
                        program.slot(part),
                        program.slot(part) + part.axes().size()))
                .allMatch(value -> value >= 0 && value < LARGEST_FACTOR);
        return positive ? new RisingRates(evaluator, program.outputSlots().length) : null;
    }

    @Override
    public void over(double from, double to, double[] least, double[] most) {
        evaluator.at(from, least, low);
        evaluator.at(from, most, high);
    }

    @Override
    public void update(int[] slots, double from, double to, double[] least, double[] most) {
        if (slots.length > 0) {
            over(from, to, least, most);
        }
    }

    @Override
    public double low(int channel) {
        return low[channel];
    }

    @Override
    public double high(int channel) {
        return high[channel];
    }

    @Override
    public Program.Evaluator evaluator() {
        return evaluator;
    }

    /** Whether a term never falls as its parts rise, provided that none of them is negative. */
    private static boolean rises(Term term) {
        return term.is(Operator.ADD)
                || term.is(Operator.MULTIPLY)
                || Set.of(Term.Kind.STATE, Term.Kind.MIX, Term.Kind.SUM, Term.Kind.SPREAD)
                        .contains(term.kind());
    }
}
