package org.episweep.solvers.compartment.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.file.Flow;
import org.episweep.solvers.compartment.file.Stock;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.formula.terms.Program;

/** Where channels lead at one point. A channel has one link, or one for each entry of its row of a matrix. */
public final class Links {
    private static final int MAX_LINKS = 20_000_000;

    private final int[] starts;
    private int[] to;
    private int[] counter;
    private double[] share;
    private int count;
    private final byte[] infections;
    private final byte[] moreInfected;

    Links(Model model, Channels channels, Program shares, double[] slots) {
        starts = new int[channels.count() + 1];
        to = new int[channels.count() + 1];
        counter = new int[to.length];
        share = new double[to.length];
        for (int i = 0; i < channels.flows().size(); i++) {
            Flow flow = channels.flows().get(i);
            Axes target = flow.to() == null ? Axes.NONE : flow.to().axes();
            int[] kept = flow.axes().matches(axis -> flow.moves().containsKey(axis) ? 0 : target.stride(axis));
            Stock count = flow.counter();
            int[] counted = (flow.from() != null ? flow.axes() : target)
                    .matches(axis -> count == null ? 0 : count.axes().stride(axis));
            List<Map.Entry<Axis, Flow.Move>> moves = List.copyOf(flow.moves().entrySet());
            for (int element = 0; element < kept.length; element++) {
                int source = element;
                follow(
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

    /** A channel's first link. They end where the next channel's start. */
    public int start(int channel) {
        return starts[channel];
    }

    public int count() {
        return count;
    }

    public int to(int link) {
        return to[link];
    }

    /** Where in the state it is counted, or -1. */
    public int counter(int link) {
        return counter[link];
    }

    /** 1 if each person who takes it is a new infection, and otherwise 0. */
    public int infections(int link) {
        return infections[link];
    }

    /** What each of them adds to the number infected. */
    public int moreInfected(int link) {
        return moreInfected[link];
    }

    /** Its share of its channel's rate. */
    public double share(int link) {
        return share[link];
    }

    private interface Arrival {
        void at(double share, int cell);
    }

    private static void follow(
            Flow flow,
            int element,
            List<Map.Entry<Axis, Flow.Move>> moves,
            Program shares,
            double[] slots,
            int cell,
            double weight,
            Arrival arrival) {
        if (moves.isEmpty()) {
            arrival.at(weight, cell);
            return;
        }
        Axis axis = moves.get(0).getKey();
        Flow.Move move = moves.get(0).getValue();
        int stride = Objects.requireNonNull(flow.to()).axes().stride(axis);
        int here = move instanceof Flow.ToLabel ? 0 : flow.axes().position(element, axis);
        int row = move instanceof Flow.ByMatrix matrix ? shares.slot(matrix.shares()) + here * axis.size() : -1;
        int first = row >= 0 ? 0 : move instanceof Flow.ToLabel label ? label.place() : here + 1;
        for (int place = first; place < Math.min(axis.size(), row >= 0 ? axis.size() : first + 1); place++) {
            double part = row >= 0 ? slots[row + place] : 1;
            if (part > 0) {
                follow(
                        flow,
                        element,
                        moves.subList(1, moves.size()),
                        shares,
                        slots,
                        cell + place * stride,
                        weight * part,
                        arrival);
            }
        }
    }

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
