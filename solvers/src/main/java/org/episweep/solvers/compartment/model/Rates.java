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

/** Computes the rates of a model's channels, and checks them. It is for one thread. */
public final class Rates {
    /** A negative rate is only rounding if it is within this share of all that enters and leaves each of its cells. */
    private static final double ROUNDING = 1e-10;

    /** A negative rate is also only rounding if changing the cells by this share could bring it back to zero. */
    private static final double STATE_ERROR = 1e-9;

    /** An empty cell's net rate may be negative by this share of all the rates through rounding. */
    private static final double NET_ROUNDING = 1e-12;

    /** A message gives a time nearer to 0 than this as 0. */
    private static final double SHOWN_AS_ZERO = 1e-9;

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

    /** Returns the failure for a value that is negative, infinite or undefined. */
    public static SolveFailedException failure(String what, double value, double time) {
        return new SolveFailedException(what + " is " + (value < 0 ? "negative" : value > 0 ? "infinite" : "undefined")
                + " at time " + formatTime(time));
    }

    /** Returns the failure for a channel's rate that is negative, infinite or undefined. */
    public SolveFailedException failure(int channel, double rate, double time) {
        String message = String.valueOf(
                failure("the rate of " + channels.describe(channel), rate, time).getMessage());
        return new SolveFailedException(message
                + (rate < 0 && channels.flow(channel).traits().reversible()
                        ? "; only the differential equations can run a flow backwards"
                        : ""));
    }

    /**
     * Returns the checked rates for the differential equations, in an array that is reused. A reversible flow may be
     * negative, and no flow may take from an empty cell faster than it fills.
     */
    public double[] at(double time, double[] state) {
        evaluator.at(time, state, rates);
        boolean fromEmpty = false;
        double[] turnover = null;
        for (int i = 0; i < rates.length; i++) {
            if (!(rates[i] >= 0 && rates[i] < Double.POSITIVE_INFINITY)
                    && !(rates[i] > Double.NEGATIVE_INFINITY
                            && rates[i] < 0
                            && channels.flow(i).traits().reversible())) {
                turnover = turnover != null ? turnover : prepareToJudge(time, state);
                zeroIfRoundingOrFail(i, time, turnover);
            }
            int from = channels.from(i);
            fromEmpty |= rates[i] < 0 || (from != Channels.OUTSIDE && state[from] == 0 && rates[i] > 0);
        }
        if (fromEmpty) {
            requireSupply(time, state);
        }
        return rates;
    }

    /** Whether any part of the rates that depends on neither the time nor the state is negative or undefined. */
    public boolean readsNegativeNumbers() {
        double[] slots = evaluator.slots();
        for (int slot = channels.rates().firstVarying() - 1; slot >= 0; slot--) {
            if (!(slots[slot] >= 0)) {
                return true;
            }
        }
        return false;
    }

    /**
     * Returns the rates without checks, in an array that is reused, for a trial state that may make some of them
     * negative.
     */
    public double[] unchecked(double time, double[] state) {
        evaluator.at(time, state, rates);
        return rates;
    }

    /** Returns the checked rates for a random run, in an array that is reused. The rate out of an empty cell is 0. */
    public double[] forRandomRun(double time, double[] state) {
        evaluator.at(time, state, rates);
        double[] turnover = null;
        for (int i = 0; i < rates.length; i++) {
            int from = channels.from(i);
            if (from != Channels.OUTSIDE && state[from] == 0) {
                rates[i] = 0;
            } else if (!(rates[i] >= 0 && rates[i] < Double.POSITIVE_INFINITY)) {
                turnover = turnover != null ? turnover : prepareToJudge(time, state);
                zeroIfRoundingOrFail(i, time, turnover);
            }
        }
        return rates;
    }

    /**
     * Returns, for each cell, its inflow at these rates plus {@code outward} times its outflow. So -1 gives the net
     * change, 0 the inflow, and 1 the turnover.
     */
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

    /** Returns bounds on every term of the rates, for counts that are each within a share of those in this state. */
    public TermBounds boundsAround(double time, double[] state, double share) {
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

    /** Computes the bounds that {@link #zeroIfRoundingOrFail} needs, and returns each cell's inflow plus outflow. */
    private double[] prepareToJudge(double time, double[] state) {
        boundsAround(time, state, STATE_ERROR);
        return byCell(Arrays.stream(rates).map(rate -> rate > 0 ? rate : 0).toArray(), 1);
    }

    /** Sets a rate to 0 if it is negative only through rounding, and otherwise fails. */
    private void zeroIfRoundingOrFail(int channel, double time, double[] turnover) {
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
        // A rate that jumps near this state may well be wrong on one side of the jump.
        boolean tendsToZero = near.high() >= 0
                && Double.isFinite(near.high() - near.low())
                && !jumpsNear(Objects.requireNonNull(bounds), channel);
        if (!(rates[channel] < 0 && (-rates[channel] <= ROUNDING * beside || tendsToZero))) {
            throw failure(channel, rates[channel], time);
        }
        rates[channel] = 0;
    }

    /** Whether a channel's flow has a jump within the ranges of the state for which these bounds were computed. */
    public boolean jumpsNear(TermBounds near, int channel) {
        Program program = channels.rates();
        return Term.inOrder(List.of(channels.flow(channel).rate())).stream()
                .filter(term -> term.jumps() && term.readsState())
                .anyMatch(term -> IntStream.range(
                                program.slot(term),
                                program.slot(term) + term.axes().size())
                        .anyMatch(slot -> Double.isNaN(near.branch(slot))));
    }

    /** Fails if a flow takes from an empty cell faster than that cell fills. */
    private void requireSupply(double time, double[] state) {
        double[] net = byCell(rates, -1);
        double all = Arrays.stream(rates).map(Math::abs).reduce(0, Double::sum);
        Links links = bound.links();
        for (int i = 0; i < rates.length; i++) {
            int cell = rates[i] > 0
                    ? channels.from(i)
                    : rates[i] < 0 && links.start(i) < links.start(i + 1) ? links.to(links.start(i)) : Channels.OUTSIDE;
            if (cell != Channels.OUTSIDE && state[cell] == 0 && net[cell] < -NET_ROUNDING * all) {
                String source = Words.cut(bound.model().cellName(cell));
                throw new SolveFailedException(channels.describe(i) + " makes " + source + " negative by time "
                        + formatTime(time) + "; its rate must fall to 0 as " + source + " empties");
            }
        }
    }

    /** Formats a time for a message. Rates are read just after a jump, and just after 0 should still show as 0. */
    private static String formatTime(double time) {
        return Words.number(Math.abs(time) < SHOWN_AS_ZERO ? 0 : time, 6);
    }
}
