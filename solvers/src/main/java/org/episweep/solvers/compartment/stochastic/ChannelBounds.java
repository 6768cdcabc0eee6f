package org.episweep.solvers.compartment.stochastic;

import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.formula.bounds.TermBounds;
import org.episweep.solvers.formula.terms.Program;

/** Lower and upper bounds on each channel's rate, while the counts lie in a box and the time in a window. */
interface ChannelBounds {
    /** Returns the quickest kind of bounds that suits the model. {@code exact} evaluates the channels' rates. */
    static ChannelBounds of(BoundModel bound, Program.Evaluator exact) {
        ChannelBounds rising = RisingRates.of(bound);
        Program rates = bound.model().channels().rates();
        return rising != null ? rising : new ByIntervals(bound.bounds(rates), rates.outputSlots(), exact);
    }

    /** Computes all the bounds, for times from {@code from} to {@code to} and counts between the two corners. */
    void over(double from, double to, double[] least, double[] most);

    /**
     * Recomputes the bounds after a change to the box or the window that reaches only these slots of the rates'
     * program.
     */
    void update(int[] slots, double from, double to, double[] least, double[] most);

    double low(int channel);

    double high(int channel);

    /** The quickest evaluator of all the rates at one state. */
    Program.Evaluator evaluator();

    /** Bounds by interval arithmetic, which works for any formula. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record ByIntervals(TermBounds terms, int[] outputSlots, Program.Evaluator evaluator) implements ChannelBounds {
        @Override
        public void over(double from, double to, double[] least, double[] most) {
            terms.over(from, to, least, most);
        }

        @Override
        public void update(int[] slots, double from, double to, double[] least, double[] most) {
            for (int slot : slots) {
                terms.update(slot, from, to, least, most);
            }
        }

        @Override
        public double low(int channel) {
            return terms.low(outputSlots[channel]);
        }

        @Override
        public double high(int channel) {
            return terms.high(outputSlots[channel]);
        }
    }
}
