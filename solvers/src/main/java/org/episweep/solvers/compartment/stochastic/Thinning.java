package org.episweep.solvers.compartment.stochastic;

import java.util.List;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Flow;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.formula.bounds.Interval;
import org.episweep.solvers.formula.bounds.TermBounds;

/**
 * Exact simulation under rates that vary with time (Lewis and Shedler's thinning). Candidate events come at a rate that
 * bounds the true one, and each is kept with the ratio of the two.
 *
 * <p>The bound comes from interval arithmetic, so no pulse escapes it. It holds over a window of time and a box of
 * counts, and so serves for many events.
 */
final class Thinning extends Chain {
    private static final double CANDIDATES_PER_WINDOW = 32;

    /** Covers the last digits of the functions in a bound. */
    private static final double SLACK = 1 + 1e-9;

    private final List<Flow> flows;
    private final Rates rates;
    private final TermBounds enclosure;
    private final Interval[] box;
    private final double horizon;
    private final double longestWindow;
    private double window;
    private double windowEnd;
    private double bound;

    /** How far the candidates have been drawn. */
    private double clock;

    Thinning(BoundModel atPoint, double start, double horizon) {
        flows = atPoint.model().flows();
        rates = new Rates(atPoint);
        enclosure = atPoint.rateBounds();
        box = new Interval[atPoint.model().size()];
        this.horizon = horizon;
        longestWindow = horizon - start;
    }

    @Override
    void begin(RunState run) {
        super.begin(run);
        clock = run.time;
        windowEnd = clock;
        window = longestWindow;
    }

    @Override
    void advance(RunState run, double until) {
        while (!run.isStopped() && clock < horizon) {
            count(1, run);
            if (clock >= windowEnd) {
                open(run);
            }
            double next = clock + run.wait / bound;
            if (next < windowEnd ? next > until : windowEnd > until) {
                return;
            }
            clock = next < windowEnd ? next : windowEnd;
            if (next < windowEnd) {
                propose(run);
            }
            run.wait = run.random.exponential();
        }
    }

    private void propose(RunState run) {
        double[] now = rates.ofEvents(clock, run.counts);
        double mark = run.random.uniform() * bound;
        if (mark < sum(now)) {
            run.time = clock;
            run.fire(now, mark);
            for (int i = 0; i < box.length; i++) {
                windowEnd = run.counts[i] < box[i].low() || run.counts[i] > box[i].high() ? clock : windowEnd;
            }
        }
    }

    /** Starts a window that holds a few dozen candidates. The box shrinks to a point if it makes the bound poor. */
    private void open(RunState run) {
        double shortest = Math.max(4 * Math.ulp(clock), 1e-18 * longestWindow);
        double total = sum(rates.ofEvents(clock, run.counts));
        window = Math.min(2 * window, longestWindow);
        for (int attempt = 0; ; attempt++) {
            window = Math.max(window, shortest);
            windowEnd = Math.min(horizon, clock + window);
            bound = bound(run.counts, attempt < 2);
            double candidates = bound * (windowEnd - clock);
            if (candidates <= CANDIDATES_PER_WINDOW || bound <= 2 * total) {
                return;
            }
            if (window == shortest && attempt >= 2) {
                requireBound(run);
                return;
            }
            window /= attempt == 1 && !Double.isFinite(bound) ? 1 : attempt < 2 ? 2 : 4;
        }
    }

    private void requireBound(RunState run) {
        rates.ofEvents(windowEnd, run.counts);
        if (!Double.isFinite(bound)) {
            int worst = 0;
            while (worst < flows.size() - 1 && Double.isFinite(highest(worst))) {
                worst++;
            }
            throw new SolveFailedException("the rate of " + flows.get(worst).label() + " has no bound at time "
                    + Words.number(clock, 6) + ", so its events cannot be timed exactly");
        }
    }

    private double bound(double[] counts, boolean roomy) {
        for (int i = 0; i < box.length; i++) {
            double room = roomy ? 1 + Math.floor(counts[i] / 8) : 0;
            box[i] = new Interval(Math.max(0, counts[i] - room), counts[i] + room);
        }
        enclosure.over(new Interval(clock, windowEnd), box);
        double sum = 0;
        for (int i = 0; i < flows.size(); i++) {
            sum += highest(i);
        }
        return SLACK * sum;
    }

    private double highest(int flow) {
        int from = flows.get(flow).from();
        return from != Flow.OUTSIDE && box[from].high() == 0
                ? 0
                : Math.max(0, enclosure.output(flow).high());
    }
}
