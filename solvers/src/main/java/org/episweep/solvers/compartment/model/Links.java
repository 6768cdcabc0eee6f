package org.episweep.solvers.compartment.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.file.Flow;
import org.episweep.solvers.compartment.file.StateBlock;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.SparsePattern;

/**
 * Where channels lead at one point. A link joins a channel to one target cell. Most channels have one link, and a move
 * by a matrix, such as travel between towns, has one for each positive entry in its row.
 */
public final class Links {
    private static final int MAX_LINKS = 20_000_000;

    private final int[] starts;
    private int[] to;
    private int[] counter;
    private double[] share;
    private int count;
    private final byte[] infections;
    private final byte[] moreInfected;

    /**
     * Lists the links.
     *
     * @param slots the values of {@code shares}, the program for the matrices, at this point
     */
    Links(Model model, Channels channels, Program shares, double[] slots) {
        starts = new int[channels.count() + 1];
        to = new int[channels.count() + 1];
        counter = new int[to.length];
        share = new double[to.length];
        for (int i = 0; i < channels.flows().size(); i++) {
            Flow flow = channels.flows().get(i);
            Axes target = flow.to() == null ? Axes.NONE : flow.to().axes();
            int[] kept = flow.axes().matches(axis -> flow.moves().containsKey(axis) ? 0 : target.stride(axis));
            StateBlock count = flow.counter();
            int[] counted = (flow.from() != null ? flow.axes() : target)
                    .matches(axis -> count == null ? 0 : count.axes().stride(axis));
            List<Map.Entry<Axis, Flow.Move>> moves = List.copyOf(flow.moves().entrySet());
            for (int element = 0; element < kept.length; element++) {
                int source = element;
                forEachTarget(
                        flow,
                        element,
                        moves,
                        shares,
                        slots,
                        kept[element],
                        1,
                        (weight, cell) -> add(
                                flow.to() == null ? Channels.OUTSIDE : flow.to().first() + cell,
                                count == null ? -1 : count.first() + counted[flow.from() != null ? source : cell],
                                weight));
                starts[channels.first(i) + element + 1] = this.count;
            }
        }
        infections = new byte[count];
        moreInfected = new byte[count];
        for (int channel = 0; channel < channels.count(); channel++) {
            for (int link = starts[channel]; link < starts[channel + 1]; link++) {
                infections[link] = (byte) (channels.flow(channel).infection() ? 1 : 0);
                moreInfected[link] = (byte)
                        ((model.type(to[link]) >= 0 ? 1 : 0) - (model.type(channels.from(channel)) >= 0 ? 1 : 0));
            }
        }
    }

    /** A channel's first link. Its links end where the next channel's begin. */
    public int start(int channel) {
        return starts[channel];
    }

    public int count() {
        return count;
    }

    /** Returns the channel of each link. */
    public int[] channels() {
        int[] channels = new int[count];
        for (int channel = 0; channel < starts.length - 1; channel++) {
            Arrays.fill(channels, starts[channel], starts[channel + 1], channel);
        }
        return channels;
    }

    /** The cell that a link enters, or {@link Channels#OUTSIDE}. */
    public int to(int link) {
        return to[link];
    }

    /** The index in the state of the counter that a link adds to, or -1 if its flow has no name. */
    public int counter(int link) {
        return counter[link];
    }

    /** Returns 1 if each person who takes a link is a new infection, and otherwise 0. */
    public int infections(int link) {
        return infections[link];
    }

    /** What each person who takes a link adds to the number infected: 1, 0 or -1. */
    public int moreInfected(int link) {
        return moreInfected[link];
    }

    /** A link's share of its channel's rate. */
    public double share(int link) {
        return share[link];
    }

    /** Receives one target of a channel, as an offset within the target compartment. */
    private interface TargetVisitor {
        void at(double share, int cell);
    }

    /**
     * Visits each target of one element of a flow, by applying its moves along the groups one after another.
     *
     * @param cell the target's offset from the groups that have been dealt with so far
     * @param weight the product of the matrices' entries so far
     */
    private static void forEachTarget(
            Flow flow,
            int element,
            List<Map.Entry<Axis, Flow.Move>> moves,
            Program shares,
            double[] slots,
            int cell,
            double weight,
            TargetVisitor arrival) {
        if (moves.isEmpty()) {
            arrival.at(weight, cell);
            return;
        }
        Axis axis = moves.get(0).getKey();
        Flow.Move move = moves.get(0).getValue();
        int stride = Objects.requireNonNull(flow.to()).axes().stride(axis);
        int here = move instanceof Flow.ToLabel ? 0 : flow.axes().position(element, axis);
        List<Map.Entry<Axis, Flow.Move>> later = moves.subList(1, moves.size());
        if (!(move instanceof Flow.ByMatrix matrix)) {
            int place = move instanceof Flow.ToLabel label ? label.place() : here + 1;
            if (place < axis.size()) {
                forEachTarget(flow, element, later, shares, slots, cell + place * stride, weight, arrival);
            }
            return;
        }
        int first = shares.slot(matrix.stored());
        SparsePattern pattern = matrix.shares().pattern();
        int end = pattern == null ? (here + 1) * axis.size() : pattern.start(here + 1);
        for (int entry = pattern == null ? here * axis.size() : pattern.start(here); entry < end; entry++) {
            double part = slots[first + (pattern == null ? entry : pattern.place(entry))];
            int place = pattern == null ? entry % axis.size() : pattern.column(entry);
            if (part > 0) {
                forEachTarget(flow, element, later, shares, slots, cell + place * stride, weight * part, arrival);
            }
        }
    }

    /** Appends a link, enlarging the arrays if they are full. */
    private void add(int cell, int counted, double weight) {
        if (count == to.length) {
            if (count >= MAX_LINKS) {
                throw new SolveFailedException("the moves between groups join more than the limit of "
                        + Words.count(MAX_LINKS) + " pairs of cells; set the smallest entries of the matrix to 0");
            }
            to = Arrays.copyOf(to, Math.min(MAX_LINKS, 2 * count));
            counter = Arrays.copyOf(counter, to.length);
            share = Arrays.copyOf(share, to.length);
        }
        to[count] = cell;
        counter[count] = counted;
        share[count++] = weight;
    }
}
