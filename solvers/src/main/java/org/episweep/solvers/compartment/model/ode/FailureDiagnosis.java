package org.episweep.solvers.compartment.model.ode;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.compartment.file.Flow;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.bounds.Interval;
import org.episweep.solvers.formula.bounds.TermBounds;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.numerics.linear.Spectrum;

/** Explains why the integrator could not go on, by finding the flow at fault and saying what to change. */
final class FailureDiagnosis {
    /** A difference that is less than this share of its parts has lost most of its digits. */
    private static final double CANCELLATION = 1e-5;

    /** The share by which every cell is varied, to see how sensitive each rate is. */
    private static final double PERTURBATION = 1e-7;

    /** A rate whose relative change is this many times that of the cells may be jumping. */
    private static final double JUMP_SENSITIVITY = 1e3;

    /** A solution that has grown by more than this factor is said to grow without bound. */
    private static final double EXPLOSIVE_GROWTH = 1e6;

    private final BoundModel bound;
    private final Channels channels;
    private final Rates rates;

    FailureDiagnosis(BoundModel bound) {
        this.bound = bound;
        channels = bound.model().channels();
        rates = new Rates(bound);
    }

    /**
     * Returns the likeliest cause at this state. In order, it looks for a rate that keeps jumping, one that has lost
     * its digits, a solution that explodes, and the fastest rate per head.
     */
    String explain(double time, double[] state) {
        TermBounds near = rates.boundsAround(time, state, PERTURBATION);
        for (int flow = 0; flow < channels.flows().size(); flow++) {
            int widest = indexOfLargest(
                    channels.first(flow), channels.first(flow + 1), channel -> relativeWidth(near.output(channel)));
            if (relativeWidth(near.output(widest)) > JUMP_SENSITIVITY * PERTURBATION && rates.jumpsNear(near, widest)) {
                return "the rate of " + channels.describe(widest)
                        + " keeps switching on and off as a compartment crosses some value; make such a switch gradual, for example with tanh, or give it two levels under \"switches\"";
            }
        }
        double[] now = rates.unchecked(time, state).clone();
        Links links = bound.links();
        IntToDoubleFunction smallerEnd = channel -> IntStream.of(
                        channels.from(channel),
                        links.start(channel) < links.start(channel + 1)
                                ? links.to(links.start(channel))
                                : Channels.OUTSIDE)
                .filter(cell -> cell != Channels.OUTSIDE && state[cell] > 0)
                .mapToDouble(cell -> state[cell])
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        int noisiest = indexOfLargest(
                0,
                now.length,
                channel ->
                        (near.output(channel).high() - near.output(channel).low()) / smallerEnd.applyAsDouble(channel));
        if (relativeWidth(near.output(noisiest)) > PERTURBATION / CANCELLATION / 100
                && subtracts(channels.flow(noisiest))) {
            return lostDigits(channels.describe(noisiest));
        }
        for (int flow = 0; flow < channels.flows().size(); flow++) {
            if (hasCancelled(channels.flows().get(flow), near)) {
                return lostDigits(channels.describe(channels.first(flow)));
            }
        }
        int fastest =
                indexOfLargest(0, now.length, channel -> Math.abs(now[channel]) / smallerEnd.applyAsDouble(channel));
        double largest = Spectrum.largest(Arrays.copyOf(state, bound.model().size()));
        boolean explodes = largest > EXPLOSIVE_GROWTH * Math.max(1, Spectrum.largest(bound.initial(time)));
        return explodes
                ? "the solution grows without bound through "
                        + channels.describe(indexOfLargest(0, now.length, channel -> now[channel]))
                : "the rate of " + channels.describe(fastest) + " is too fast or too abrupt, at "
                        + Words.number(Math.abs(now[fastest]) / smallerEnd.applyAsDouble(fastest), 3)
                        + " per head; slow it, or leave out the compartment that it empties";
    }

    /** The message for a channel whose rate has lost its digits. */
    private static String lostDigits(String channel) {
        return "the rate of " + channel
                + " subtracts nearly equal numbers, and has lost its digits; write it without the subtraction, as with I in place of N - S - R";
    }

    /** Whether a flow's rate has a subtraction that depends on the state. */
    private static boolean subtracts(Flow flow) {
        return Term.inOrder(List.of(flow.rate())).stream()
                .anyMatch(term -> term.is(Operator.SUBTRACT) && term.readsState());
    }

    /** Whether some subtraction in a flow's rate leaves less than {@link #CANCELLATION} of the numbers that it subtracts. */
    private boolean hasCancelled(Flow flow, TermBounds near) {
        Program program = channels.rates();
        return Term.inOrder(List.of(flow.rate())).stream()
                .filter(term -> term.is(Operator.SUBTRACT) && term.readsState())
                .flatMapToInt(term -> IntStream.range(
                        program.slot(term), program.slot(term) + term.axes().size()))
                .anyMatch(slot -> near.range(slot).maxMagnitude()
                        < CANCELLATION * near.operand(slot, 0).maxMagnitude());
    }

    /** The width of an interval, as a share of its larger end. */
    private static double relativeWidth(Interval range) {
        return Operator.share(range.high() - range.low(), Math.max(Math.abs(range.low()), Math.abs(range.high())));
    }

    /** Returns the index, from {@code from} up to {@code to}, at which a measure is largest. */
    private static int indexOfLargest(int from, int to, IntToDoubleFunction measure) {
        int best = from;
        for (int i = from; i < to; i++) {
            best = measure.applyAsDouble(i) > measure.applyAsDouble(best) || Double.isNaN(measure.applyAsDouble(best))
                    ? i
                    : best;
        }
        return best;
    }
}
