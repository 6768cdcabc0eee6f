package org.episweep.solvers.compartment.stochastic;

import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.numerics.random.RandomDraws;

/**
 * Exact simulation by rejection (Lewis and Shedler's thinning, with the bounds on counts of Thanh, Priami and Zunino).
 * Candidates come at rates that bound the true ones. Most fall below a lower bound too, and need no rate worked out.
 * The bounds come from interval arithmetic, so no pulse escapes them.
 */
final class Rejection extends Chain {
    /** So many candidates turned down in a row show that the bounds have become poor. */
    private static final int PATIENCE = 60;

    private static final int BURST = 1024;

    private final Channels channels;
    private final Links links;

    private final RateBoxes boxes;
    private final boolean forced;
    private final double end;
    private final double longestWindow;

    /** How many candidates a window may leave in doubt before two shorter ones are cheaper. */
    private final double doubtsPerWindow;

    private double window;
    private double windowEnd;

    /** How far the candidates have been drawn. */
    private double clock;

    private int pending;
    private int rejected;

    Rejection(BoundModel bound, double start, double end) {
        this.end = end;
        channels = bound.model().channels();
        links = bound.links();

        boxes = new RateBoxes(bound);
        forced = !bound.model().forcing().isAbsent();
        longestWindow = end - start;
        doubtsPerWindow = 24 + channels.count();
    }

    @Override
    void begin(RunState run) {
        window = longestWindow;
        super.begin(run);
    }

    @Override
    void restart(RunState run) {
        clock = run.time;
        pending = -1;
        rejected = 0;
        windowEnd = forced ? clock : end;
        boxes.reset(run, clock, windowEnd, true);
    }

    @Override
    double next(RunState run, double barrier) {
        WeightedSampler uppers = boxes.uppers;
        while (pending < 0 && clock < barrier) {
            count(1, run);
            if (clock >= windowEnd || rejected > PATIENCE || !(uppers.total() < Double.POSITIVE_INFINITY)) {
                open(run);
            }
            double limit = windowEnd < barrier ? windowEnd : barrier;
            double time = clock + run.random.exponential() * (1 / uppers.total());
            clock = time < limit ? time : limit;
            if (time < limit) {
                pending = drawCandidate(run, time);
            }
        }
        return pending < 0 ? Double.POSITIVE_INFINITY : clock;
    }

    /** Most events are plainly kept, and a loop of their own takes a fifth less time. It draws just what {@link #next} would. */
    @Override
    void advance(RunState run, double until, double barrier) {
        while (!run.isStopped() && next(run, barrier) <= until) {
            fire(run);
            if (rejected == 0 && clock < windowEnd && boxes.uppers.total() < Double.POSITIVE_INFINITY) {
                fireBatch(run, until, Math.min(windowEnd, barrier));
            }
        }
    }

    private void fireBatch(RunState run, double until, double limit) {
        WeightedSampler uppers = boxes.uppers;

        RandomDraws random = run.random;

        double meanWait = 1 / uppers.total();
        double time = clock;
        int done = 0;
        for (; done < BURST && meanWait > 0 && !run.isStopped(); done++) {
            time += random.exponential() * meanWait;
            if (!(time < limit)) {
                time = limit;
                break;
            }
            int channel = drawCandidate(run, time);
            if (channel < 0) {
                if (rejected > PATIENCE) {
                    break;
                }
                continue;
            }
            if (time > until) {
                pending = channel;
                break;
            }
            if (movePerson(run, channel, time)) {
                meanWait = 1 / uppers.total();
            }
        }
        clock = time;
        count(done, run);
    }

    @Override
    void fire(RunState run) {
        movePerson(run, pending, clock);
        pending = -1;
    }

    /**
     * Draws a channel in proportion to the upper bounds, and accepts it with the probability rate / upper bound. Returns
     * the channel, or -1 if it is rejected.
     */
    private int drawCandidate(RunState run, double time) {
        int channel = boxes.uppers.draw(run.random);
        double mark = boxes.uppers.rest();
        if (channel >= 0 && (mark < boxes.lowers[channel] || mark < boxes.rate(channel, time, run.counts))) {
            rejected = 0;
            return channel;
        }
        rejected++;
        return -1;
    }

    /** Makes an accepted event happen, and returns whether a count left its box, so that some bounds have changed. */
    private boolean movePerson(RunState run, int channel, double time) {
        run.time = time;
        int to = run.fire(channel, links);
        boolean sourceLeftBox = boxes.changed(channels.from(channel), run);
        return boxes.changed(to, run) || sourceLeftBox;
    }

    /** Starts a window that leaves few candidates in doubt. The boxes shrink to points if they make the bounds poor. */
    private void open(RunState run) {
        double shortest = Math.max(4 * Math.ulp(clock), 1e-18 * longestWindow);
        boolean poor = rejected > PATIENCE;
        boolean narrowed = false;
        rejected = 0;
        for (window = Math.min(poor ? window / 2 : 2 * window, longestWindow); ; window /= 3) {
            window = Math.max(window, shortest);
            windowEnd = forced ? Math.min(end, clock + window) : end;
            if (!narrowed && (poor || !(boxes.uppers.total() < Double.POSITIVE_INFINITY))) {
                boxes.reset(run, clock, windowEnd, false);
                narrowed = true;
            } else {
                boxes.window(run, clock, windowEnd);
            }
            double doubts = (boxes.uppers.total() - sum(boxes.lowers)) * (windowEnd - clock);
            boolean last = !forced || window == shortest;
            if (doubts <= doubtsPerWindow || (last && Double.isFinite(doubts))) {
                return;
            }
            if (last && narrowed) {
                throw boxes.unbounded(run, clock);
            }
        }
    }

    private record Saved(
            double window, double windowEnd, double clock, int pending, int rejected, RateBoxes.Saved boxes)
            implements Snapshot {}

    @Override
    Snapshot snapshot() {
        return new Saved(window, windowEnd, clock, pending, rejected, boxes.save());
    }

    @Override
    void restore(Snapshot snapshot) {
        Saved saved = (Saved) snapshot;
        window = saved.window();
        windowEnd = saved.windowEnd();
        clock = saved.clock();
        pending = saved.pending();
        rejected = saved.rejected();
        boxes.restore(saved.boxes());
    }
}
