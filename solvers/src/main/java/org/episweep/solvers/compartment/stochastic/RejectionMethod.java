package org.episweep.solvers.compartment.stochastic;

import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.numerics.random.RandomDraws;

/**
 * Exact simulation by rejection, for large models and for rates that depend on time. It is thinning (Lewis and Shedler,
 * 1979), with the bounds on counts of Thanh, Priami and Zunino (2014).
 *
 * <p>Candidate events come at rates that bound the true ones from above, and each is accepted with the probability true
 * rate / upper bound. Most candidates fall below a lower bound too, and are accepted without computing a rate. The
 * bounds come from interval arithmetic, so no pulse escapes them.
 */
final class RejectionMethod extends SteppingMethod {
    /** More rejections in a row than this show that the bounds have become too loose, so they are recomputed. */
    private static final int MAX_REJECTIONS_IN_A_ROW = 60;

    /** The most candidates in one call of {@link #fireBatch}, after which the limits and cancellation are checked. */
    private static final int MAX_BATCH = 1024;

    /** The cost of a new window, counted in exact rates, is taken as this plus one for each channel. */
    private static final int WINDOW_OVERHEAD = 24;

    /** The shortest window as a share of the run, which ends the shrinking near time 0, where doubles are dense. */
    private static final double SHORTEST_WINDOW = 1e-18;

    /** The most windows in a row that may be skipped because their bounds are infinite though their rates are not. */
    private static final int MAX_SKIPPED_WINDOWS = 4;

    /** A window may be skipped if an event in it is less likely than this. */
    private static final double NEGLIGIBLE_CHANCE = 1e-7;

    private final Channels channels;
    private final Links links;

    private final RateBoxes boxes;
    /** Whether the rates depend on time. If they do not, one window covers the whole run. */
    private final boolean forced;

    private final double end;
    private final double longestWindow;

    /** How many candidates in one window may need their exact rate before two shorter windows would be cheaper. */
    private final double maxExactRatesPerWindow;

    /** The length of the window of time over which the bounds hold. */
    private double window;

    private double windowEnd;

    /** The time up to which candidates have been drawn. */
    private double clock;

    /** The channel of a candidate that has been accepted at {@code clock} but not yet fired, or -1. */
    private int pendingChannel;

    private int rejectedInARow;

    RejectionMethod(BoundModel bound, double start, double end) {
        this.end = end;
        channels = bound.model().channels();
        links = bound.links();

        boxes = new RateBoxes(bound);
        forced = !bound.model().forcing().isAbsent();
        longestWindow = end - start;
        maxExactRatesPerWindow = WINDOW_OVERHEAD + channels.count();
    }

    @Override
    void begin(RunState run) {
        window = longestWindow;
        super.begin(run);
    }

    @Override
    void restart(RunState run) {
        clock = run.time;
        pendingChannel = -1;
        rejectedInARow = 0;
        windowEnd = forced ? clock : end;
        boxes.reset(run, clock, windowEnd, true);
    }

    @Override
    double nextChangeTime(RunState run, double barrier) {
        WeightedSampler uppers = boxes.upperBounds;
        while (pendingChannel < 0 && clock < barrier) {
            addWork(1, run);
            if (clock >= windowEnd
                    || rejectedInARow > MAX_REJECTIONS_IN_A_ROW
                    || !(uppers.total() < Double.POSITIVE_INFINITY)) {
                openWindow(run);
            }
            double limit = windowEnd < barrier ? windowEnd : barrier;
            double time = clock + run.random.exponential() * (1 / uppers.total());
            clock = time < limit ? time : limit;
            if (time < limit) {
                pendingChannel = drawCandidate(run, time);
            }
        }
        return pendingChannel < 0 ? Double.POSITIVE_INFINITY : clock;
    }

    /** Hands most events to {@link #fireBatch}, whose loop has less to check for each of them. */
    @Override
    void advance(RunState run, double until, double barrier) {
        while (!run.isStopped() && nextChangeTime(run, barrier) <= until) {
            fire(run);
            if (rejectedInARow == 0 && clock < windowEnd && boxes.upperBounds.total() < Double.POSITIVE_INFINITY) {
                fireBatch(run, until, Math.min(windowEnd, barrier));
            }
        }
    }

    /**
     * Draws and fires candidates within one window, with exactly the random numbers that {@link #nextChangeTime} and
     * {@link #fire} would use. The first event that it accepts after {@code until} is left pending.
     *
     * @param limit the end of the window or the barrier, whichever is earlier
     */
    private void fireBatch(RunState run, double until, double limit) {
        WeightedSampler uppers = boxes.upperBounds;

        RandomDraws random = run.random;

        double meanWait = 1 / uppers.total();
        double time = clock;
        int done = 0;
        for (; done < MAX_BATCH && meanWait > 0 && !run.isStopped(); done++) {
            time += random.exponential() * meanWait;
            if (!(time < limit)) {
                time = limit;
                break;
            }
            int channel = drawCandidate(run, time);
            if (channel < 0) {
                if (rejectedInARow > MAX_REJECTIONS_IN_A_ROW) {
                    break;
                }
                continue;
            }
            if (time > until) {
                pendingChannel = channel;
                break;
            }
            if (movePerson(run, channel, time)) {
                meanWait = 1 / uppers.total();
            }
        }
        clock = time;
        addWork(done, run);
    }

    @Override
    void fire(RunState run) {
        movePerson(run, pendingChannel, clock);
        pendingChannel = -1;
    }

    /**
     * Draws a channel in proportion to the upper bounds, and accepts it with the probability rate / upper bound. Returns
     * the channel, or -1 if it is rejected.
     */
    private int drawCandidate(RunState run, double time) {
        int channel = boxes.upperBounds.draw(run.random);
        double mark = boxes.upperBounds.offsetInWeight();
        if (channel >= 0 && (mark < boxes.lowerBounds[channel] || mark < boxes.rate(channel, time, run.counts))) {
            rejectedInARow = 0;
            return channel;
        }
        rejectedInARow++;
        return -1;
    }

    /** Makes an accepted event happen, and returns whether a count left its box, so that some bounds have changed. */
    private boolean movePerson(RunState run, int channel, double time) {
        run.time = time;
        int to = run.fire(channel, links);
        boolean sourceLeftBox = boxes.updateIfOutsideBox(channels.from(channel), run);
        return boxes.updateIfOutsideBox(to, run) || sourceLeftBox;
    }

    /**
     * Starts a new window of time, short enough that few candidates need their exact rate. If the bounds have been too
     * loose or are infinite, the boxes shrink to the present counts too.
     */
    private void openWindow(RunState run) {
        double shortest = Math.max(4 * Math.ulp(clock), SHORTEST_WINDOW * longestWindow);
        boolean tooLoose = rejectedInARow > MAX_REJECTIONS_IN_A_ROW;
        boolean narrowed = false;
        int skipped = 0;
        rejectedInARow = 0;
        for (window = Math.min(tooLoose ? window / 2 : 2 * window, longestWindow); ; window /= 3) {
            window = Math.max(window, shortest);
            windowEnd = forced ? Math.min(end, clock + window) : end;
            if (!narrowed && (tooLoose || !(boxes.upperBounds.total() < Double.POSITIVE_INFINITY))) {
                boxes.reset(run, clock, windowEnd, false);
                narrowed = true;
            } else {
                boxes.moveWindow(run, clock, windowEnd);
            }
            double expectedExactRates = (boxes.upperBounds.total() - sum(boxes.lowerBounds)) * (windowEnd - clock);
            boolean cannotShorten = !forced || window == shortest;
            if (expectedExactRates <= maxExactRatesPerWindow
                    || (cannotShorten && Double.isFinite(expectedExactRates))) {
                return;
            }
            if (cannotShorten && narrowed) {
                if (!forced || ++skipped > MAX_SKIPPED_WINDOWS || !isEventless(run)) {
                    throw boxes.unboundedFailure(run, clock);
                }
                clock = windowEnd;
            }
        }
    }

    /**
     * Whether the exact rates at both ends of the shortest window make an event in it negligible. Interval arithmetic finds
     * no bound across the seam of a formula such as {@code if(t > 30, (t - 30) / (t - 30 + h), 0)}, though there is one.
     */
    private boolean isEventless(RunState run) {
        double total = 0;
        for (int channel = 0; channel < channels.count(); channel++) {
            total += boxes.rate(channel, clock, run.counts) + boxes.rate(channel, windowEnd, run.counts);
        }
        return total * (windowEnd - clock) < NEGLIGIBLE_CHANCE;
    }

    private record Saved(
            double window, double windowEnd, double clock, int pending, int rejected, RateBoxes.Saved boxes)
            implements Snapshot {}

    @Override
    Snapshot snapshot() {
        return new Saved(window, windowEnd, clock, pendingChannel, rejectedInARow, boxes.save());
    }

    @Override
    void restore(Snapshot snapshot) {
        Saved saved = (Saved) snapshot;
        window = saved.window();
        windowEnd = saved.windowEnd();
        clock = saved.clock();
        pendingChannel = saved.pending();
        rejectedInARow = saved.rejected();
        boxes.restore(saved.boxes());
    }
}
