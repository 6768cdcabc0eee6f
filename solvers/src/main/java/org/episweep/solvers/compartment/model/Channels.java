package org.episweep.solvers.compartment.model;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.compartment.file.Flow;
import org.episweep.solvers.compartment.file.Groups;
import org.episweep.solvers.compartment.file.StateBlock;
import org.episweep.solvers.formula.terms.Program;
import org.jspecify.annotations.Nullable;

/**
 * Some flows, split up by cell. A channel is one flow out of one cell, or from outside into one, and has one rate. For
 * example, an infection from S to E with three age groups has three channels.
 */
public final class Channels {
    /** Stands for the source of a birth or the target of a death, in place of a cell. */
    public static final int OUTSIDE = -1;

    private final Groups groups;
    private final List<Flow> flows;
    /** For each flow, its first channel, followed by the number of channels. */
    private final int[] firstChannels;

    private final int[] flowOf;
    private final int[] from;
    private final Program rates;
    /** The matrices under {@code into}, which share out a channel's rate among its targets. */
    private final Program shares;
    /** The links, once made, if they are the same at every point. */
    private volatile @Nullable Links fixedLinks;

    Channels(List<Flow> flows, Groups groups) {
        this.flows = flows;
        this.groups = groups;
        rates = new Program(flows.stream().map(Flow::rate).toList());
        shares = new Program(flows.stream()
                .flatMap(flow -> flow.moves().values().stream())
                .filter(Flow.ByMatrix.class::isInstance)
                .map(move -> ((Flow.ByMatrix) move).stored())
                .distinct()
                .toList());
        firstChannels = new int[flows.size() + 1];
        flowOf = new int[rates.outputSlots().length];
        from = new int[flowOf.length];
        for (int i = 0; i < flows.size(); i++) {
            Flow flow = flows.get(i);
            StateBlock source = flow.from();
            firstChannels[i + 1] = firstChannels[i] + flow.axes().size();
            Arrays.fill(flowOf, firstChannels[i], firstChannels[i + 1], i);
            int[] cells = flow.axes()
                    .matches(axis -> source == null ? 0 : source.axes().stride(axis));
            int first = source == null
                    ? OUTSIDE
                    : flow.fromLastStage() ? source.end() - source.groups().size() : source.first();
            for (int k = 0; k < cells.length; k++) {
                from[firstChannels[i] + k] = first + cells[k];
            }
        }
    }

    public int count() {
        return from.length;
    }

    public List<Flow> flows() {
        return flows;
    }

    /** The first channel of the flow with this index. A flow's channels end where the next flow's begin. */
    public int first(int flow) {
        return firstChannels[flow];
    }

    public Flow flow(int channel) {
        return flows.get(flowOf[channel]);
    }

    /** The cell that a channel leaves, or {@link #OUTSIDE}. */
    public int from(int channel) {
        return from[channel];
    }

    /** The program that gives the rate of every channel. */
    public Program rates() {
        return rates;
    }

    /** The program that gives the matrices under {@code into}. */
    Program shares() {
        return shares;
    }

    /** How messages name a channel, such as "flow 2 (S to E) at S.child". */
    public String describe(int channel) {
        Flow flow = flow(channel);
        StateBlock end = flow.from() != null ? flow.from() : Objects.requireNonNull(flow.to());
        String cell = groups.cell(end.name(), flow.axes(), channel - firstChannels[flowOf[channel]]);
        return flow.label() + (cell.equals(end.name()) ? "" : " at " + Words.cut(cell));
    }

    /** Whether the channels lead to the same cells at every point. */
    boolean hasFixedLinks() {
        return shares.outputs().isEmpty();
    }

    /** Returns where the channels lead for these values of the parameters. */
    Links links(Model model, double[] parameters) {
        Links links = fixedLinks;
        if (links == null) {
            links = new Links(model, this, shares, shares.bind(parameters).slots());
            fixedLinks = hasFixedLinks() ? links : null;
        }
        return links;
    }

    /** Refuses a matrix under {@code into} with a negative or infinite entry, which its row's total could hide. */
    void requireShares(double[] parameters) {
        if (!hasFixedLinks()
                && Arrays.stream(shares.bind(parameters).interpret(0, parameters))
                        .anyMatch(share -> !(share >= 0 && share < Double.POSITIVE_INFINITY))) {
            throw new InvalidPointException("a matrix under into has an entry that is negative or not finite;"
                    + " every entry must be a finite number, at least 0");
        }
    }
}
