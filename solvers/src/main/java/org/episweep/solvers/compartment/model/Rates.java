package org.episweep.solvers.compartment.model;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.formula.bounds.Interval;
import org.episweep.solvers.formula.bounds.TermBounds;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;
import org.jspecify.annotations.Nullable;

/** The rates of a model's channels, checked as they are computed. It is for one thread. */
public final class Rates {
    /** A rate this far below zero, beside the others at the same compartment, is only rounding. */
    private static final double ROUNDING = 1e-10;

    /** So is one that a change of this share in the cells would bring back to zero. */
    private static final double STATE_ERROR = 1e-9;

    private final BoundModel bound;
    private final Channels channels;
    private final Program.Evaluator evaluator;
    private final double[] rates;
    private @Nullable TermBounds bounds;

    public Rates(BoundModel bound) {
        this.bound = bound;
        channels = bound.model().channels();
        evaluator = bound.evaluator(channels.rates());
        rates = new double[channels.count()];
    }

    /** The failure for a value that is negative or undefined. */
    public static SolveFailedException failure(String what, double value, double time) {
        return new SolveFailedException(what + " is " + (value < 0 ? "negative" : value > 0 ? "infinite" : "undefined")
                + " at time " + shown(time));
    }

    public SolveFailedException failure(int channel, double rate, double time) {
        String message = String.valueOf(
                failure("the rate of " + channels.describe(channel), rate, time).getMessage());
        return new SolveFailedException(message
                + (rate < 0 && channels.flow(channel).traits().reversible()
                        ? "; only the differential equations can run a flow backwards"
                        : ""));
    }

    /** The rates, in an array that is reused, for amounts that change continuously. */
    public double[] at(double time, double[] state) {
        evaluator.at(time, state, rates);
        boolean fromEmpty = false;
        double[] turnover = null;
        for (int i = 0; i < rates.length; i++) {
            if (!(rates[i] >= 0 && rates[i] < Double.POSITIVE_INFINITY)
                    && !(rates[i] > Double.NEGATIVE_INFINITY
                            && rates[i] < 0
                            && channels.flow(i).traits().reversible())) {
                turnover = turnover != null ? turnover : begin(time, state);
                forgive(i, time, turnover);
            }
            int from = channels.from(i);
            fromEmpty |= rates[i] < 0 || (from != Channels.OUTSIDE && state[from] == 0 && rates[i] > 0);
        }
        if (fromEmpty) {
            requireSupply(time, state);
        }
        return rates;
    }

    /** Whether any number that does not vary is negative or undefined. */
    public boolean readsNegativeNumbers() {
        double[] slots = evaluator.slots();
        for (int slot = channels.rates().firstVarying() - 1; slot >= 0; slot--) {
            if (!(slots[slot] >= 0)) {
                return true;
            }
        }
        return false;
    }

    /** See {@link Program.Evaluator#release}. */
    public void release() {
        evaluator.release();
    }

    /** The rates as they come, for a state that is only a probe and may make some of them negative or undefined. */
    public double[] unchecked(double time, double[] state) {
        evaluator.at(time, state, rates);
        return rates;
    }

    /** The checked rates for random events, which cannot happen where there is nobody for them to take. */
    public double[] ofEvents(double time, double[] state) {
        evaluator.at(time, state, rates);
        double[] turnover = null;
        for (int i = 0; i < rates.length; i++) {
            int from = channels.from(i);
            if (from != Channels.OUTSIDE && state[from] == 0) {
                rates[i] = 0;
            } else if (!(rates[i] >= 0 && rates[i] < Double.POSITIVE_INFINITY)) {
                turnover = turnover != null ? turnover : begin(time, state);
                forgive(i, time, turnover);
            }
        }
        return rates;
    }

    /** For each cell, what some rates bring it, plus {@code outward} times what they take from it. */
    public double[] byCell(double[] values, double outward) {
        Links links = bound.links();
        double[] sums = new double[bound.model().size()];
        for (int i = 0; i < values.length; i++) {
            if (channels.from(i) != Channels.OUTSIDE) {
                sums[channels.from(i)] += outward * values[i];
            }
            for (int link = links.start(i); link < links.start(i + 1); link++) {
                if (links.to(link) != Channels.OUTSIDE) {
                    sums[links.to(link)] += links.share(link) * values[i];
                }
            }
        }
        return sums;
    }

    /** Bounds on every term of the rates, for cells that are each within a share of these. */
    public TermBounds around(double time, double[] state, double share) {
        TermBounds near = bounds != null ? bounds : bound.bounds(channels.rates());
        bounds = near;
        double[] least = state.clone();
        double[] most = state.clone();
        for (int cell = 0; cell < bound.model().size(); cell++) {
            least[cell] *= 1 - share;
            most[cell] *= 1 + share;
        }
        near.over(time, time, least, most);
        return near;
    }

    /** Prepares to judge rates that are out of range, and returns each cell's turnover. */
    private double[] begin(double time, double[] state) {
        around(time, state, STATE_ERROR);
        return byCell(Arrays.stream(rates).map(rate -> rate > 0 ? rate : 0).toArray(), 1);
    }

    private void forgive(int channel, double time, double[] turnover) {
        Links links = bound.links();
        double beside = IntStream.concat(
                        IntStream.of(channels.from(channel)),
                        IntStream.range(links.start(channel), links.start(channel + 1))
                                .map(links::to))
                .filter(cell -> cell != Channels.OUTSIDE)
                .mapToDouble(cell -> turnover[cell])
                .min()
                .orElse(0);
        Interval near = Objects.requireNonNull(bounds).output(channel);
        // A rate that jumps there may well be wrong on one side.
        boolean tendsToZero = near.high() >= 0
                && Double.isFinite(near.high() - near.low())
                && !jumpsNear(Objects.requireNonNull(bounds), channel);
        if (!(rates[channel] < 0 && (-rates[channel] <= ROUNDING * beside || tendsToZero))) {
            throw failure(channel, rates[channel], time);
        }
        rates[channel] = 0;
    }

    /** Whether a channel's flow has a jump within the ranges that the bounds were last given. */
    public boolean jumpsNear(TermBounds near, int channel) {
        Program program = channels.rates();
        return Term.inOrder(List.of(channels.flow(channel).rate())).stream()
                .filter(term -> term.jumps() && term.readsState())
                .anyMatch(term -> IntStream.range(
                                program.slot(term),
                                program.slot(term) + term.axes().size())
                        .anyMatch(slot -> Double.isNaN(near.branch(slot))));
    }

    private void requireSupply(double time, double[] state) {
        double[] net = byCell(rates, -1);
        double all = Arrays.stream(rates).map(Math::abs).reduce(0, Double::sum);
        Links links = bound.links();
        for (int i = 0; i < rates.length; i++) {
            int cell = rates[i] > 0
                    ? channels.from(i)
                    : rates[i] < 0 && links.start(i) < links.start(i + 1) ? links.to(links.start(i)) : Channels.OUTSIDE;
            if (cell != Channels.OUTSIDE && state[cell] == 0 && net[cell] < -1e-12 * all) {
                String source = Words.cut(bound.model().cellName(cell));
                throw new SolveFailedException(channels.describe(i) + " makes " + source + " negative by time "
                        + shown(time) + "; its rate must fall to 0 as " + source + " empties");
            }
        }
    }

    /** Times are taken a hair inside a piece, which at 0 would show. */
    private static String shown(double time) {
        return Words.number(Math.abs(time) < 1e-9 ? 0 : time, 6);
    }
}
