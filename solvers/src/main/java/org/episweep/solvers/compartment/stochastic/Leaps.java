package org.episweep.solvers.compartment.stochastic;

import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.numerics.random.RandomDraws;

/**
 * Fixed steps in which every flow moves a random amount with mean and variance rate times step: Poisson for tau-leaping,
 * and normal for the Euler-Maruyama solution of the diffusion. Steps also end where the rates jump or change sharply,
 * and at events.
 */
final class Leaps extends Chain {
    private final Channels channels;
    private final Links links;
    private final Rates rates;
    private final Transfer transfer;
    private final boolean whole;
    private final double start;
    private final double step;
    private final double[] cuts;
    private double stepsDone;
    private int cutsDone;
    private double due;

    Leaps(BoundModel bound, RunPlan plan) {
        channels = bound.model().channels();
        links = bound.links();
        rates = new Rates(bound);
        whole = plan.stepping() == RunPlan.Stepping.TAU_LEAP;
        transfer = new Transfer(bound.model(), channels, links, whole);
        start = plan.startTime();
        step = plan.timeStep();
        cuts = plan.cuts(bound, bound.model().forcing());
    }

    @Override
    void begin(RunState run) {
        stepsDone = 0;
        cutsDone = 0;
        super.begin(run);
    }

    @Override
    void restart(RunState run) {}

    @Override
    double hair() {
        return 1e-9 * step;
    }

    @Override
    double next(RunState run, double barrier) {
        if (cutsDone == cuts.length || run.time >= barrier - hair()) {
            return Double.POSITIVE_INFINITY;
        }
        double regular = start + (stepsDone + 1) * step;
        double cut = cuts[cutsDone] < barrier ? cuts[cutsDone] : barrier;
        due = cut <= regular + hair() ? cut : regular;
        return due;
    }

    @Override
    void fire(RunState run) {
        reach(run, due);
    }

    @Override
    void reach(RunState run, double time) {
        count(1, run);
        if (time - run.time > hair() / 1e3) {
            leap(run, time - run.time);
        }
        run.time = Math.max(run.time, time);
        stepsDone += start + (stepsDone + 1) * step <= time + hair() ? 1 : 0;
        while (cutsDone < cuts.length && cuts[cutsDone] <= time) {
            cutsDone++;
        }
    }

    private void leap(RunState run, double width) {
        double middle = run.time + width / 2;
        double[] now = rates.unchecked(middle, run.counts);
        double[] amounts = transfer.amounts;
        boolean checked = false;
        for (int channel = 0, link = 0; channel < now.length; channel++) {
            double all = now[channel] * width;
            int end = links.start(channel + 1);
            if (all == 0 || link == end) {
                for (; link < end; link++) {
                    amounts[link] = 0;
                }
                continue;
            }
            int from = channels.from(channel);
            if (!(all > 0 && all <= 0x1p53) || (from != Channels.OUTSIDE && run.counts[from] == 0)) {
                // Checking changes only the rates that come here.
                now = checked ? now : rates.ofEvents(middle, run.counts);
                checked = true;
                all = now[channel] * width;
                if (all > 0x1p53) {
                    throw new SolveFailedException(channels.describe(channel)
                            + " moves more people than can be counted at time " + Words.number(run.time, 6));
                }
            }
            amounts[link] = draw(all * links.share(link), run.random);
            while (++link < end) {
                amounts[link] = draw(all * links.share(link), run.random);
            }
        }
        transfer.make(run);
    }

    private double draw(double mean, RandomDraws random) {
        return mean == 0 ? 0 : whole ? random.poisson(mean) : mean + Math.sqrt(mean) * random.normal();
    }
}
