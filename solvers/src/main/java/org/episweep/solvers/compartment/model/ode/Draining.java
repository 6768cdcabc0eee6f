package org.episweep.solvers.compartment.model.ode;

import java.util.Arrays;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.Rates;

/**
 * The equations while a flow of fixed size has emptied its compartment, as with so many doses a day while anybody is
 * left. The compartment then stays empty, and passes on just what reaches it. This is a sliding mode in the sense of
 * Filippov (1988), which an integrator could only follow by chattering.
 */
final class Draining {
    /** The size of a count that stands for a cell which is only just above zero. */
    private static final double TRACE = 1e-150;

    /** A rate above this, out of a cell that holds only a trace, does not fall with its compartment. */
    private static final double ABRUPT_RATE = 1e-30;

    /**
     * How often the flows out of empty cells are cut down, since what passes through one empty cell may reach another.
     */
    private static final int ROUNDS = 4;

    /** A flow drains a cell only if a trace in that cell raises its rate by more than this factor. */
    private static final double ABRUPT_RISE = 1e9;

    private final BoundModel bound;
    private final Channels channels;
    private final Rates rates;

    Draining(BoundModel bound) {
        this.bound = bound;
        channels = bound.model().channels();
        rates = new Rates(bound);
    }

    /** Whether some cell is empty, gains people, and would lose them at once, given the rates at this state. */
    boolean isDraining(double time, double[] state, double[] actual) {
        boolean empty = false;
        for (int cell = 0; cell < bound.model().size(); cell++) {
            empty |= state[cell] <= 0;
        }
        if (!empty) {
            return false;
        }
        double[] probe = withTraces(state, rates.byCell(actual, 0));
        double[] wanted = rates.unchecked(time, probe);
        for (int i = 0; i < wanted.length; i++) {
            int from = channels.from(i);
            if (from != Channels.OUTSIDE
                    && state[from] <= 0
                    && probe[from] > 0
                    && wanted[i] > ABRUPT_RATE
                    && wanted[i] > ABRUPT_RISE * actual[i]) {
                return true;
            }
        }
        return false;
    }

    /**
     * Puts the state's derivative in {@code out}, with the flows out of each empty cell cut down to what reaches it.
     */
    void slope(double time, double[] state, double[] out) {
        Model model = bound.model();
        double[] probe = state.clone();
        Arrays.setAll(probe, i -> i < model.size() ? Math.max(0, state[i]) : state[i]);
        double[] wanted = rates.unchecked(time, withTraces(probe, rates.byCell(rates.unchecked(time, probe), 0)));
        double[] capacity = new double[model.size()];
        for (int i = 0; i < wanted.length; i++) {
            if (channels.from(i) != Channels.OUTSIDE) {
                capacity[channels.from(i)] += wanted[i];
            }
        }
        double[] flowing = wanted.clone();
        for (int round = 0; round < ROUNDS; round++) {
            double[] arriving = rates.byCell(flowing, 0);
            Arrays.setAll(flowing, i -> {
                int from = channels.from(i);
                return from != Channels.OUTSIDE && state[from] <= 0 && capacity[from] > arriving[from]
                        ? wanted[i] * (arriving[from] / capacity[from])
                        : wanted[i];
            });
        }
        double[] arriving = rates.byCell(flowing, 0);
        double[] net = rates.byCell(flowing, -1);
        Arrays.fill(out, 0);
        for (int cell = 0; cell < net.length; cell++) {
            out[cell] = state[cell] <= 0 && capacity[cell] > arriving[cell] ? 0 : net[cell];
        }
        Links links = bound.links();
        for (int i = 0; i < flowing.length && out.length > net.length; i++) {
            out[model.infectionsIndex()] += channels.flow(i).infection() ? flowing[i] : 0;
            for (int link = links.start(i); link < links.start(i + 1); link++) {
                if (links.counter(link) >= 0) {
                    out[links.counter(link)] += links.share(link) * flowing[i];
                }
            }
        }
    }

    /** Returns a copy of the state with a trace in each empty cell that gains people, in proportion to its gain. */
    private static double[] withTraces(double[] state, double[] arriving) {
        double[] probe = state.clone();
        for (int cell = 0; cell < arriving.length; cell++) {
            probe[cell] = state[cell] <= 0 && arriving[cell] > 0
                    ? Math.max(TRACE * TRACE, TRACE * arriving[cell])
                    : state[cell];
        }
        return probe;
    }
}
