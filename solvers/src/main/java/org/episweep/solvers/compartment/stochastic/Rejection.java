package org.episweep.solvers.compartment.stochastic;

import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Links;

/**
 * Exact simulation by rejection (Lewis and Shedler's thinning, with the bounds on counts of Thanh, Priami and Zunino).
 * Candidates come at rates that bound the true ones. Most fall below a lower bound too, and need no rate worked out.
 * The bounds come from interval arithmetic, so no pulse escapes them.
 */
final class Rejection extends Chain {
    /** So many candidates turned down in a row show that the bounds have become poor. */
    private static final int PATIENCE = 60;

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
        SumTree uppers = boxes.uppers;
        while (pending < 0 && clock < barrier) {
            count(1, run);
            if (clock >= windowEnd || rejected > PATIENCE || !(uppers.total() < Double.POSITIVE_INFINITY)) {
                open(run);
            }
            double limit = windowEnd < barrier ? windowEnd : barrier;
            double time = clock + run.random.exponential() / uppers.total();
            clock = time < limit ? time : limit;
            if (time < limit) {
                int channel = uppers.draw(run.random);
                double mark = uppers.rest();
                boolean kept =
                        channel >= 0 && (mark < boxes.lowers[channel] || mark < boxes.rate(channel, time, run.counts));
                pending = kept ? channel : -1;
                rejected = kept ? 0 : rejected + 1;
            }
        }
        return pending < 0 ? Double.POSITIVE_INFINITY : clock;
    }

    @Override
    void fire(RunState run) {
        run.time = clock;
        int to = run.fire(pending, links);
        boxes.changed(channels.from(pending), run);
        boxes.changed(to, run);
        pending = -1;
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
}
