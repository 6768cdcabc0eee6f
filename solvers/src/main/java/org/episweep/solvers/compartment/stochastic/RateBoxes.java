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
 * Bounds on every channel's rate, for the rejection method. They hold while each count stays in a box around its value,
 * and the time in a window. When a count leaves its box, only the bounds that depend on that count are recomputed, so
 * the cost of an event does not grow with the number of towns.
 */
final class RateBoxes {
    /** The share by which each bound is widened, to cover the rounding of the functions in it. */
    private static final double ROUNDING_ALLOWANCE = 1e-9;

    /**
     * A count below this gets a box of no width, since a bound of nearly twice its rate would waste more than it saves.
     */
    private static final double MIN_COUNT_WITH_ROOM = 4;

    /** A box's half-width in square roots of its count. A wider box is left less often, but has looser bounds. */
    private static final double HALF_WIDTH_IN_ROOTS = 0.8;

    /** The most slot numbers that are cached in all the cones together, which limits their memory. */
    private static final int MAX_CACHED_SLOTS = 30_000_000;

    /** Marks a rate that is quicker to compute with the whole program than slot by slot. */
    private static final int[] WHOLE_PROGRAM = {};

    /** A box's half-width is at most its count over this. */
    private static final int MAX_HALF_WIDTH_DIVISOR = 6;

    /** The half-width also grows by the count over this, since a large count drifts more than it fluctuates. */
    private static final int LARGE_COUNT_DIVISOR = 128;

    /** A rate that needs more than one in so many of the slots is computed with the whole compiled program. */
    private static final int WHOLE_PROGRAM_SPEEDUP = 8;

    /** The slots of the rates' program, and the channels, that depend on one cell or on the time. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Cone(int[] slots, int[] channels) {}

    /** The upper bound of each channel's rate. */
    final WeightedSampler upperBounds;
    /** The lower bound of each channel's rate. */
    final double[] lowerBounds;

    private final Channels channels;
    private final Program program;
    private final Rates rates;
    private final Program.Evaluator exact;
    private final ChannelBounds bounds;
    private final Cones cones;
    /** The lower corner of the box, with an entry for each cell, switch and counter. */
    private final double[] least;
    /** The upper corner of the box. */
    private final double[] most;

    /** For a channel whose rate is a fixed multiple of its source's count, that multiple, and otherwise 0. */
    private final double[] perHead;

    /** For each cell, whether no rate reads it and no channel leaves it. */
    private final boolean[] unread;
    /** For each cell, whether its count can rise. */
    private final boolean[] canRise;

    private final double[] allRates;

    /** For each cell and then for the time, its slot in the rates' program, or -1 if no rate reads it. */
    private final int[] slotOf;

    /** For each cell and then for the time, its cone, once that has been needed. */
    private final @Nullable Cone[] downstream;
    /** For each channel, the slots that its rate depends on, once they have been needed. */
    private final int[][] upstream;

    private final Map<Integer, List<Integer>> channelsBySlot;
    private final Map<Integer, List<Integer>> channelsBySource;
    private long cachedSlots;
    private double from;
    private double to;

    RateBoxes(BoundModel bound) {
        channels = bound.model().channels();
        program = channels.rates();
        rates = new Rates(bound);
        exact = bound.evaluator(program);
        bounds = ChannelBounds.of(bound, exact);
        cones = new Cones(program, exact);
        upperBounds = WeightedSampler.of(channels.count());
        lowerBounds = new double[channels.count()];
        allRates = new double[channels.count()];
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
        canRise = new boolean[least.length];
        for (int cell = 0; cell < least.length; cell++) {
            unread[cell] = slotOf[cell] < 0 && !channelsBySource.containsKey(cell);
            canRise[cell] = cell >= bound.model().size();
        }
        Links links = bound.links();
        IntStream.range(0, links.count())
                .map(links::to)
                .filter(cell -> cell != Channels.OUTSIDE)
                .forEach(cell -> canRise[cell] = true);
    }

    /**
     * Puts every box around the run's counts, sets the window of time, and recomputes all the bounds.
     *
     * @param roomy false to shrink each box to its count, which gives the tightest bounds
     */
    void reset(RunState run, double start, double end, boolean roomy) {
        from = start;
        to = end;
        for (int cell = 0; cell < least.length; cell++) {
            setBox(cell, run.counts[cell], roomy);
        }
        bounds.over(from, to, least, most);
        for (int channel = 0; channel < lowerBounds.length; channel++) {
            checkAndStoreBounds(channel, run, start);
        }
        upperBounds.resum();
    }

    /** The box and the window, from which every bound follows, and the draws that the sampler has made ahead. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Saved(double[] least, double[] most, double from, double to, WeightedSampler.DrawsAhead drawsAhead) {}

    Saved save() {
        return new Saved(least.clone(), most.clone(), from, to, upperBounds.drawsAhead());
    }

    /** Returns to a saved box and window, and recomputes the bounds, which come out the same to the bit. */
    void restore(Saved saved) {
        System.arraycopy(saved.least(), 0, least, 0, least.length);
        System.arraycopy(saved.most(), 0, most, 0, most.length);
        from = saved.from();
        to = saved.to();
        bounds.over(from, to, least, most);
        for (int channel = 0; channel < lowerBounds.length; channel++) {
            storeBounds(channel);
        }
        upperBounds.resum();
        upperBounds.restore(saved.drawsAhead());
    }

    /** Moves the window of time, and recomputes the bounds that depend on the time. */
    void moveWindow(RunState run, double start, double end) {
        from = start;
        to = end;
        recomputeDependents(least.length, run, start);
    }

    /**
     * Gives a cell a new box if its count has left the old one, and returns whether it had. The cell may be the
     * outside.
     */
    boolean updateIfOutsideBox(int cell, RunState run) {
        if (cell != Channels.OUTSIDE && (run.counts[cell] < least[cell] || run.counts[cell] > most[cell])) {
            setBox(cell, run.counts[cell], true);
            recomputeDependents(cell, run, run.time);
            return true;
        }
        return false;
    }

    /** Computes one channel's exact rate, and fails if it is negative or undefined. */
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
            bounds.evaluator().at(time, counts, allRates);
            rate = allRates[channel];
        } else {
            for (int slot : cone) {
                exact.compute(slot, time, counts);
            }
            rate = exact.slots()[program.outputSlots()[channel]];
        }
        return rate >= 0 && rate < Double.POSITIVE_INFINITY ? rate : rates.forRandomRun(time, counts)[channel];
    }

    /**
     * Builds the failure for bounds that stay infinite however narrow the box and the window are. If a rate is itself
     * undefined at either end of the window, the failure for that rate is thrown instead.
     */
    SolveFailedException unboundedFailure(RunState run, double time) {
        rates.forRandomRun(time, run.counts);
        rates.forRandomRun(to, run.counts);
        int worst = IntStream.range(0, lowerBounds.length)
                .filter(channel -> !Double.isFinite(upperBounds.weight(channel)))
                .findFirst()
                .orElse(0);
        return new SolveFailedException("the rate of " + channels.describe(worst) + " has no bound at time "
                + Words.number(time, 6) + ", so its events cannot be timed exactly");
    }

    /** Returns k if a channel's rate is a fixed k times its source's count, and otherwise 0. */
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

    /** Puts a cell's box around a count. With {@code roomy} false, the box holds only that count. */
    private void setBox(int cell, double count, boolean roomy) {
        double room = !roomy || count < MIN_COUNT_WITH_ROOM
                ? 0
                : Math.max(
                        1,
                        Math.floor(Math.min(
                                count / MAX_HALF_WIDTH_DIVISOR,
                                HALF_WIDTH_IN_ROOTS * Math.sqrt(count) + count / LARGE_COUNT_DIVISOR)));
        // A count that nothing reads needs no box, and a count that can only fall needs no room above it.
        least[cell] = unread[cell] ? 0 : count - (canRise[cell] ? room : 2 * room);
        most[cell] = unread[cell] ? Double.MAX_VALUE : count + (canRise[cell] ? room : 0);
    }

    /** Recomputes the bounds that depend on one cell, or on the time for the index after the last cell. */
    private void recomputeDependents(int cell, RunState run, double time) {
        Cone cone = downstream(cell);
        bounds.update(cone.slots(), from, to, least, most);
        for (int channel : cone.channels()) {
            checkAndStoreBounds(channel, run, time);
        }
        upperBounds.resum(cone.channels());
    }

    /** Stores a channel's new bounds, and fails if they allow a negative rate and the rate is indeed negative. */
    private void checkAndStoreBounds(int channel, RunState run, double time) {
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

        upperBounds.set(channel, high <= 0 ? 0 : high * (1 + ROUNDING_ALLOWANCE));
        lowerBounds[channel] = mayBeEmpty || !(low > 0) ? 0 : low * (1 - ROUNDING_ALLOWANCE);
    }

    /** Returns what depends on one cell, or on the time for the index after the last cell. */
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
            cachedSlots += slots.length;
            downstream[cell] = cachedSlots < MAX_CACHED_SLOTS ? cone : null;
        }
        return cone;
    }

    /**
     * Returns the slots that a channel's rate depends on, or null if they are so many that the whole program is
     * quicker.
     */
    private int @Nullable [] upstream(int channel) {
        int[] cone = upstream[channel];
        if (cone == null) {
            cone = cones.upstream(program.outputSlots()[channel]);
            cone = cone.length > (program.size() - program.firstVarying()) / WHOLE_PROGRAM_SPEEDUP
                            || cachedSlots > MAX_CACHED_SLOTS
                    ? WHOLE_PROGRAM
                    : cone;
            cachedSlots += cone.length;
            upstream[channel] = cone;
        }
        return cone == WHOLE_PROGRAM ? null : cone;
    }
}
