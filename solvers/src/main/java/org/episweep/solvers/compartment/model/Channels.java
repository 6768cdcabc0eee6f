package org.episweep.solvers.compartment.model;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.compartment.file.Flow;
import org.episweep.solvers.compartment.file.Groups;
import org.episweep.solvers.compartment.file.Stock;
import org.episweep.solvers.formula.terms.Program;
import org.jspecify.annotations.Nullable;

/** Some flows, cell by cell. Each channel has one rate and leaves one cell, or comes from outside. */
public final class Channels {
    /** The end that a birth or a death lacks. */
    public static final int OUTSIDE = -1;

    private final Groups groups;
    private final List<Flow> flows;
    private final int[] firsts;
    private final int[] flowOf;
    private final int[] from;
    private final Program rates;
    private final Program shares;
    private volatile @Nullable Links fixedLinks;

    Channels(List<Flow> flows, Groups groups) {
        this.flows = flows;
        this.groups = groups;
        rates = new Program(flows.stream().map(Flow::rate).toList());
        shares = new Program(flows.stream()
                .flatMap(flow -> flow.moves().values().stream())
                .filter(Flow.ByMatrix.class::isInstance)
                .map(move -> ((Flow.ByMatrix) move).shares())
                .distinct()
                .toList());
        firsts = new int[flows.size() + 1];
        flowOf = new int[rates.outputSlots().length];
        from = new int[flowOf.length];
        for (int i = 0; i < flows.size(); i++) {
            Flow flow = flows.get(i);
            Stock source = flow.from();
            firsts[i + 1] = firsts[i] + flow.axes().size();
            Arrays.fill(flowOf, firsts[i], firsts[i + 1], i);
            int[] cells = flow.axes()
                    .matches(axis -> source == null ? 0 : source.axes().stride(axis));
            int first = source == null
                    ? OUTSIDE
                    : flow.fromLastStage() ? source.end() - source.groups().size() : source.first();
            for (int k = 0; k < cells.length; k++) {
                from[firsts[i] + k] = first + cells[k];
            }
        }
    }

    public int count() {
        return from.length;
    }

    public List<Flow> flows() {
        return flows;
    }

    /** The first channel of the flow of this index. They end where the next flow's start. */
    public int first(int flow) {
        return firsts[flow];
    }

    public Flow flow(int channel) {
        return flows.get(flowOf[channel]);
    }

    public int from(int channel) {
        return from[channel];
    }

    /** The rate of every channel. */
    public Program rates() {
        return rates;
    }

    /** How messages name a channel, such as "flow 2 (S to E) at S.child". */
    public String describe(int channel) {
        Flow flow = flow(channel);
        Stock end = flow.from() != null ? flow.from() : Objects.requireNonNull(flow.to());
        String cell = groups.cell(end.name(), flow.axes(), channel - firsts[flowOf[channel]]);
        return flow.label() + (cell.equals(end.name()) ? "" : " at " + Words.cut(cell));
    }

    /** Whether the channels lead to the same cells at every point. */
    boolean hasFixedLinks() {
        return shares.outputs().isEmpty();
    }

    Links links(Model model, double[] parameters) {
        Links links = fixedLinks;
        if (links == null) {
            links = new Links(model, this, shares, shares.bind(parameters).slots());
            fixedLinks = hasFixedLinks() ? links : null;
        }
        return links;
    }

    /** Refuses a matrix of moves with a negative entry, which its row's total could hide. */
    void requireShares(double[] parameters) {
        if (!hasFixedLinks()
                && Arrays.stream(shares.bind(parameters).interpret(0, parameters))
                        .anyMatch(share -> !(share >= 0 && share < Double.POSITIVE_INFINITY))) {
            throw new InvalidPointException("a matrix under into has an entry that is negative or not finite");
        }
    }
}
