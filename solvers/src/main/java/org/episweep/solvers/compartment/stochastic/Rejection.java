package org.episweep.solvers.compartment.stochastic;

import java.util.stream.IntStream;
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
    private static final int MOVE = 4;

    private final Channels channels;
    private final Links links;

    /** For each channel that only moves a person between two cells: those, and what it adds to infections and the infected. */
    private final int[] moves;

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
        moves = IntStream.range(0, channels.count())
                .flatMap(channel -> {
                    int link = links.start(channel);
                    return links.start(channel + 1) == link + 1
                                    && links.to(link) != Channels.OUTSIDE
                                    && links.counter(link) < 0
                            ? IntStream.of(
                                    channels.from(channel),
                                    links.to(link),
                                    links.infections(link),
                                    links.moreInfected(link))
                            : IntStream.of(Channels.OUTSIDE, 0, 0, 0);
                })
                .toArray();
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
        double[] lowers = boxes.lowers;
        RandomDraws random = run.random;
        double[] counts = run.counts;
        double meanWait = 1 / uppers.total();
        double time = clock;
        int done = 0;
        for (; done < BURST && meanWait > 0 && !run.isStopped(); done++) {
            time += random.exponential() * meanWait;
            if (!(time < limit)) {
                time = limit;
                break;
            }
            int channel = uppers.draw(random);
            double mark = uppers.rest();
            if (channel < 0 || !(mark < lowers[channel] || mark < boxes.rate(channel, time, run.counts))) {
                if (++rejected > PATIENCE) {
                    break;
                }
                continue;
            }
            rejected = 0;
            if (time > until) {
                pending = channel;
                break;
            }
            run.time = time;
            int from = moves[MOVE * channel];
            int to = moves[MOVE * channel + 1];
            if (from >= 0) {
                counts[from] -= 1;
                counts[to] += 1;
                run.count(moves[MOVE * channel + 2], moves[MOVE * channel + 3]);
            } else {
                from = channels.from(channel);
                to = run.fire(channel, links);
            }
            boolean refreshed = boxes.changed(from, run);
            if (boxes.changed(to, run) || refreshed) {
                meanWait = 1 / uppers.total();
            }
        }
        clock = time;
        count(done, run);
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
