package org.episweep.solvers.compartment.model;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.numerics.linear.Jump;
import org.episweep.solvers.numerics.linear.Sparsity;

/** One of a model's events at one point: what it moves, and its derivative by the state. It is for one thread. */
public final class Impulse {
    /** Shares may add up to this much more than 1 through rounding. */
    private static final double SHARE_ROUNDING = 1e-12;

    /** An event that would leave less than this share of a cell empties it. */
    private static final double EMPTYING_ROUNDING = 1e-15;

    private final BoundModel bound;
    private final Declarations.Event event;
    private final Channels channels;
    private final Links links;
    private final Program.Evaluator evaluator;
    private final int index;

    private Impulse(BoundModel bound, int index) {
        this.bound = bound;
        this.index = index;
        event = bound.model().declared().events().get(index);
        channels = bound.model().events().get(index);
        links = bound.links(channels);
        evaluator = bound.evaluator(channels.rates());
    }

    /** Returns an impulse for each of a model's events, in the file's order. */
    public static List<Impulse> all(BoundModel bound) {
        return IntStream.range(0, bound.model().events().size())
                .mapToObj(index -> new Impulse(bound, index))
                .toList();
    }

    public Declarations.Event event() {
        return event;
    }

    public Channels channels() {
        return channels;
    }

    public Links links() {
        return links;
    }

    /**
     * Returns what each channel moves on average. Amounts are scaled down so that no source gives more than it holds.
     */
    public double[] amounts(double time, double[] state) {
        double[] amounts = requestedAmounts(time, state);
        double[] demand = demand(amounts);
        for (int channel = 0; channel < amounts.length; channel++) {
            int from = channels.from(channel);
            if (from != Channels.OUTSIDE && demand[from] > state[from]) {
                if (event.share() && demand[from] > state[from] * (1 + SHARE_ROUNDING)) {
                    throw new SolveFailedException("the share of " + channels.describe(channel) + " is "
                            + Words.number(demand[from] / state[from], 6) + " at time " + Words.number(time, 6)
                            + "; it must be at most 1");
                }
                amounts[channel] *= state[from] / demand[from];
            }
        }
        return amounts;
    }

    /**
     * Applies the event to the cells, and returns what it adds to each counter, at that counter's index in the state.
     */
    public double[] apply(double time, double[] state) {
        double[] amounts = amounts(time, state);
        double[] demand = demand(amounts);
        double[] counted = new double[bound.model().countedSize()];
        for (int cell = 0; cell < demand.length; cell++) {
            state[cell] = demand[cell] >= state[cell] * (1 - EMPTYING_ROUNDING) ? 0 : state[cell] - demand[cell];
        }
        for (int channel = 0; channel < amounts.length; channel++) {
            for (int link = links.start(channel); link < links.start(channel + 1); link++) {
                if (links.to(link) != Channels.OUTSIDE) {
                    state[links.to(link)] += links.share(link) * amounts[channel];
                }
                if (links.counter(link) >= 0) {
                    counted[links.counter(link)] += links.share(link) * amounts[channel];
                }
            }
        }
        return counted;
    }

    /**
     * Returns the derivative, by each cell, of the change that the event makes. Where an amount empties its source,
     * anybody added to that source would be moved too.
     */
    public Jump jacobian(double time, double[] state) {
        Model model = bound.model();
        RateDerivatives derivatives = model.derived().eventDerivatives().get(index);
        double[] asked = requestedAmounts(time, state);
        double[] demand = demand(asked);
        IntPredicate takesAll = channel -> !event.share()
                && channels.from(channel) != Channels.OUTSIDE
                && demand[channels.from(channel)] > state[channels.from(channel)];
        double[] values = bound.interpret(derivatives.program(), time, state);
        IntStream.Builder rows = IntStream.builder();
        IntStream.Builder columns = IntStream.builder();
        DoubleStream.Builder entries = DoubleStream.builder();
        for (int k = 0; k < values.length + asked.length; k++) {
            int channel = k < values.length ? derivatives.channel(k) : k - values.length;
            int from = channels.from(channel);
            double slope = (k < values.length) == takesAll.test(channel)
                    ? 0
                    : k < values.length ? values[k] : asked[channel] / demand[from];
            for (int link = links.start(channel); slope != 0 && link < links.start(channel + 1); link++) {
                for (int side = 0; side < 2; side++) {
                    int row = side == 0 ? from : links.to(link);
                    if (row != Channels.OUTSIDE) {
                        rows.add(row);
                        columns.add(k < values.length ? derivatives.cell(k) : from);
                        entries.add((side == 0 ? -slope : slope) * links.share(link));
                    }
                }
            }
        }
        return new Jump(
                new Sparsity(
                        model.size(), rows.build().toArray(), columns.build().toArray()),
                entries.build().toArray());
    }

    /** Returns what each channel would move if its source held enough, and fails if that is negative or undefined. */
    public double[] requestedAmounts(double time, double[] state) {
        double[] amounts = new double[channels.count()];
        evaluator.at(time, state, amounts);
        for (int channel = 0; channel < amounts.length; channel++) {
            if (!(amounts[channel] >= 0 && amounts[channel] < Double.POSITIVE_INFINITY)) {
                throw Rates.failure(
                        (event.share() ? "the share of " : "the amount of ") + channels.describe(channel),
                        amounts[channel],
                        time);
            }
        }
        return amounts;
    }

    /** Adds up, for each cell, the amounts that leave it. */
    private double[] demand(double[] amounts) {
        double[] demand = new double[bound.model().size()];
        for (int channel = 0; channel < amounts.length; channel++) {
            if (channels.from(channel) != Channels.OUTSIDE) {
                demand[channels.from(channel)] += amounts[channel];
            }
        }
        return demand;
    }
}
