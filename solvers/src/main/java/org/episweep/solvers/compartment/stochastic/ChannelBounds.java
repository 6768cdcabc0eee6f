package org.episweep.solvers.compartment.stochastic;

import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.formula.bounds.TermBounds;
import org.episweep.solvers.formula.terms.Program;

/** The least and the most of each channel's rate, while the counts lie between two states and the time in a window. */
interface ChannelBounds {
    static ChannelBounds of(BoundModel bound, Program.Evaluator exact) {
        ChannelBounds rising = RisingRates.of(bound);
        Program rates = bound.model().channels().rates();
        return rising != null ? rising : new ByIntervals(bound.bounds(rates), rates.outputSlots(), exact);
    }

    void over(double from, double to, double[] least, double[] most);

    /** The same, where only these slots of the rates' program can have changed. */
    void update(int[] slots, double from, double to, double[] least, double[] most);

    double low(int channel);

    double high(int channel);

    /** The quickest way to all the rates at one state. */
    Program.Evaluator evaluator();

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
