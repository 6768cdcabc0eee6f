package org.episweep.solvers.compartment.stochastic;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Cones;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;
import org.jspecify.annotations.Nullable;

/**
 * Bounds on every channel's rate, which hold while each count stays in a box and the time in a window. When one leaves,
 * only the bounds that it reaches are worked out again, so the cost does not grow with the number of towns.
 */
final class RateBoxes {
    /** Covers the last digits of the functions in a bound. */
    private static final double SLACK = 1e-9;

    /** A count below this gets no room, since a bound of nearly twice its rate would waste more than it saves. */
    private static final double ROOMY = 4;

    /** In square roots of a count. A wider box is left less often, but leaves more candidates in doubt. */
    private static final double ROOM = 0.8;

    private static final int MAX_KEPT = 30_000_000;

    private static final int[] WHOLE = {};

    /** The slots and the channels that depend on one cell, or on the time. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Cone(int[] slots, int[] channels) {}

    final WeightedSampler uppers;
    final double[] lowers;
    private final Channels channels;
    private final Program program;
    private final Rates rates;
    private final Program.Evaluator exact;
    private final ChannelBounds bounds;
    private final Cones cones;
    private final double[] least;
    private final double[] most;

    /** For a channel whose rate is a fixed multiple of its source, that multiple, and otherwise 0. */
    private final double[] perHead;

    private final boolean[] unread;
    private final boolean[] fed;
    private final double[] all;

    /** For each cell and then for the time: its slot or -1, and its cone once that is known. */
    private final int[] slotOf;

    private final @Nullable Cone[] downstream;
    private final int[][] upstream;
    private final Map<Integer, List<Integer>> channelsBySlot;
    private final Map<Integer, List<Integer>> channelsBySource;
    private long kept;
    private double from;
    private double to;

    RateBoxes(BoundModel bound) {
        channels = bound.model().channels();
        program = channels.rates();
        rates = new Rates(bound);
        exact = bound.evaluator(program);
        bounds = ChannelBounds.of(bound, exact);
        cones = new Cones(program, exact);
        uppers = WeightedSampler.of(channels.count());
        lowers = new double[channels.count()];
        all = new double[channels.count()];
        least = new double[bound.model().countedSize()];
        most = new double[least.length];
        slotOf = new int[least.length + 1];
        Arrays.fill(slotOf, -1);
        for (int slot = program.firstVarying(); slot < program.size(); slot++) {
            Term.Kind kind = program.term(slot).kind();
            if (kind == Term.Kind.STATE || kind == Term.Kind.TIME) {
                slotOf[
                        kind == Term.Kind.TIME
                                ? least.length
                                : program.elements().cell(slot)] = slot;
            }
        }
        downstream = new Cone[slotOf.length];
        upstream = new int[channels.count()][];
        channelsBySlot = IntStream.range(0, channels.count())
                .boxed()
                .collect(Collectors.groupingBy(channel -> program.outputSlots()[channel]));
        channelsBySource = IntStream.range(0, channels.count()).boxed().collect(Collectors.groupingBy(channels::from));
        perHead =
                IntStream.range(0, channels.count()).mapToDouble(this::perHead).toArray();
        unread = new boolean[least.length];
        fed = new boolean[least.length];
        for (int cell = 0; cell < least.length; cell++) {
            unread[cell] = slotOf[cell] < 0 && !channelsBySource.containsKey(cell);
            fed[cell] = cell >= bound.model().size();
        }
        Links links = bound.links();
        IntStream.range(0, links.count())
                .map(links::to)
                .filter(cell -> cell != Channels.OUTSIDE)
                .forEach(cell -> fed[cell] = true);
    }

    /** Works out every bound, with or without room for the counts to move. */
    void reset(RunState run, double start, double end, boolean roomy) {
        from = start;
        to = end;
        for (int cell = 0; cell < least.length; cell++) {
            box(cell, run.counts[cell], roomy);
        }
        bounds.over(from, to, least, most);
        for (int channel = 0; channel < lowers.length; channel++) {
            take(channel, run, start);
        }
        uppers.resum();
    }

    /** The box and the window, from which every bound follows, and the draws that the sampler has made ahead. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Saved(double[] least, double[] most, double from, double to, WeightedSampler.DrawsAhead drawsAhead) {}

    Saved save() {
        return new Saved(least.clone(), most.clone(), from, to, uppers.drawsAhead());
    }

    /** Returns to a saved box and window, and recomputes the bounds, which come out the same to the bit. */
    void restore(Saved saved) {
        System.arraycopy(saved.least(), 0, least, 0, least.length);
        System.arraycopy(saved.most(), 0, most, 0, most.length);
        from = saved.from();
        to = saved.to();
        bounds.over(from, to, least, most);
        for (int channel = 0; channel < lowers.length; channel++) {
            storeBounds(channel);
        }
        uppers.resum();
        uppers.restore(saved.drawsAhead());
    }

    /** Moves the window of time. */
    void window(RunState run, double start, double end) {
        from = start;
        to = end;
        refresh(least.length, run, start);
    }

    /** Notes that a cell's count has changed, and says whether any bound has. */
    boolean changed(int cell, RunState run) {
        if (cell != Channels.OUTSIDE && (run.counts[cell] < least[cell] || run.counts[cell] > most[cell])) {
            box(cell, run.counts[cell], true);
            refresh(cell, run, run.time);
            return true;
        }
        return false;
    }

    /** A channel's rate, checked. */
    double rate(int channel, double time, double[] counts) {
        int source = channels.from(channel);
        if (source != Channels.OUTSIDE && counts[source] == 0) {
            return 0;
        }
        if (perHead[channel] > 0) {
            return perHead[channel] * counts[source];
        }
        int[] cone = upstream(channel);
        double rate;
        if (cone == null) {
            bounds.evaluator().at(time, counts, all);
            rate = all[channel];
        } else {
            for (int slot : cone) {
                exact.compute(slot, time, counts);
            }
            rate = exact.slots()[program.outputSlots()[channel]];
        }
        return rate >= 0 && rate < Double.POSITIVE_INFINITY ? rate : rates.ofEvents(time, counts)[channel];
    }

    /** The failure for bounds that stay infinite however narrow the box and the window. */
    SolveFailedException unbounded(RunState run, double time) {
        rates.ofEvents(time, run.counts);
        rates.ofEvents(to, run.counts);
        int worst = IntStream.range(0, lowers.length)
                .filter(channel -> !Double.isFinite(uppers.weight(channel)))
                .findFirst()
                .orElse(0);
        return new SolveFailedException("the rate of " + channels.describe(worst) + " has no bound at time "
                + Words.number(time, 6) + ", so its events cannot be timed exactly");
    }

    private double perHead(int channel) {
        int slot = program.outputSlots()[channel];
        Term term = program.term(slot);
        boolean product = term.is(Operator.MULTIPLY);
        if (!term.varies() || channels.from(channel) == Channels.OUTSIDE || !(product || term.is(Operator.DIVIDE))) {
            return 0;
        }
        int own = slotOf[channels.from(channel)];
        int first = program.elements().operand(slot, 0);
        int second = program.elements().operand(slot, 1);
        int other = first == own ? second : product && second == own ? first : program.size();
        double factor = other >= program.firstVarying() ? 0 : product ? exact.slots()[other] : 1 / exact.slots()[other];
        return factor < 1e100 ? factor : 0;
    }

    private void box(int cell, double count, boolean roomy) {
        double room = !roomy || count < ROOMY
                ? 0
                : Math.max(1, Math.floor(Math.min(count / 6, ROOM * Math.sqrt(count) + count / 128)));
        // A count that nothing reads needs no box, and one that only falls no room above it.
        least[cell] = unread[cell] ? 0 : count - (fed[cell] ? room : 2 * room);
        most[cell] = unread[cell] ? Double.MAX_VALUE : count + (fed[cell] ? room : 0);
    }

    private void refresh(int cell, RunState run, double time) {
        Cone cone = downstream(cell);
        bounds.update(cone.slots(), from, to, least, most);
        for (int channel : cone.channels()) {
            take(channel, run, time);
        }
        uppers.resum(cone.channels());
    }

    /** Stores a channel's new bounds, and fails if they allow a negative rate and the rate is indeed negative. */
    private void take(int channel, RunState run, double time) {
        if (!(bounds.low(channel) >= 0)) {
            rate(channel, time, run.counts);
        }
        storeBounds(channel);
    }

    /** Copies a channel's bounds to the sampler and the lower bounds, allowing for rounding and for an empty source. */
    private void storeBounds(int channel) {
        int source = channels.from(channel);
        boolean mayBeEmpty = source != Channels.OUTSIDE && least[source] == 0;
        double high = mayBeEmpty && most[source] == 0 ? 0 : bounds.high(channel);
        double low = bounds.low(channel);

        uppers.set(channel, high <= 0 ? 0 : high * (1 + SLACK));
        lowers[channel] = mayBeEmpty || !(low > 0) ? 0 : low * (1 - SLACK);
    }

    private Cone downstream(int cell) {
        Cone cone = downstream[cell];
        if (cone == null) {
            int[] slots = slotOf[cell] < 0 ? new int[0] : cones.downstream(slotOf[cell]);
            cone = new Cone(
                    slots,
                    Stream.concat(
                                    Arrays.stream(slots).mapToObj(channelsBySlot::get),
                                    Stream.of(channelsBySource.getOrDefault(cell, List.of())))
                            .filter(Objects::nonNull)
                            .flatMap(List::stream)
                            .mapToInt(Integer::intValue)
                            .sorted()
                            .distinct()
                            .toArray());
            kept += slots.length;
            downstream[cell] = kept < MAX_KEPT ? cone : null;
        }
        return cone;
    }

    /** The slots that a rate needs, or null if they are so many that the whole program is quicker. */
    private int @Nullable [] upstream(int channel) {
        int[] cone = upstream[channel];
        if (cone == null) {
            cone = cones.upstream(program.outputSlots()[channel]);
            cone = cone.length > (program.size() - program.firstVarying()) / 8 || kept > MAX_KEPT ? WHOLE : cone;
            kept += cone.length;
            upstream[channel] = cone;
        }
        return cone == WHOLE ? null : cone;
    }
}
