package org.episweep.solvers.compartment.stochastic;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.compartment.model.TimeTolerance;
import org.episweep.solvers.numerics.random.RandomDraws;

/**
 * Fixed steps in which every flow moves a random amount with mean and variance rate times step: Poisson for tau-leaping,
 * and normal for the Euler-Maruyama solution of the diffusion. Steps also end where the rates jump or change sharply,
 * and at events.
 */
final class Leaps extends Chain {
    private static final double MAX_MOVED = 0x1p53;

    private final Channels channels;
    private final Links links;
    private final int[] channelOf;
    private final int[] sourceOf;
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
        channelOf = new int[links.count()];
        IntStream.range(0, channels.count())
                .forEach(channel -> Arrays.fill(channelOf, links.start(channel), links.start(channel + 1), channel));
        sourceOf = Arrays.stream(channelOf).map(channels::from).toArray();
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
    double stepTolerance() {
        return TimeTolerance.ofStep(step);
    }

    @Override
    double next(RunState run, double barrier) {
        if (cutsDone == cuts.length || run.time >= barrier - stepTolerance()) {
            return Double.POSITIVE_INFINITY;
        }
        double regular = start + (stepsDone + 1) * step;
        double cut = cuts[cutsDone] < barrier ? cuts[cutsDone] : barrier;
        due = cut <= regular + stepTolerance() ? cut : regular;
        return due;
    }

    @Override
    void fire(RunState run) {
        reach(run, due);
    }

    @Override
    void reach(RunState run, double time) {
        count(1, run);
        if (time - run.time > stepTolerance() / 1e3) {
            leap(run, time - run.time);
        }
        run.time = Math.max(run.time, time);
        stepsDone += start + (stepsDone + 1) * step <= time + stepTolerance() ? 1 : 0;
        while (cutsDone < cuts.length && cuts[cutsDone] <= time) {
            cutsDone++;
        }
    }

    private void leap(RunState run, double width) {
        double middle = run.time + width / 2;
        double[] amounts = transfer.amounts;
        if (!expect(rates.unchecked(middle, run.counts), width, run.counts)) {
            double[] checked = rates.ofEvents(middle, run.counts);
            for (int channel = 0; channel < checked.length; channel++) {
                if (checked[channel] * width > MAX_MOVED) {
                    throw new SolveFailedException(channels.describe(channel)
                            + " moves more people than can be counted at time " + Words.number(run.time, 6));
                }
            }
            expect(checked, width, run.counts);
        }
        RandomDraws random = run.random;
        for (int link = 0; link < amounts.length; link++) {
            double mean = amounts[link];
            if (mean != 0) {
                amounts[link] = whole ? random.poisson(mean) : mean + Math.sqrt(mean) * random.normal();
            }
        }
        transfer.make(run);
    }

    /** Sets each link's amount to its mean, and says whether the rates are plainly sound. */
    private boolean expect(double[] now, double width, double[] counts) {
        double[] amounts = transfer.amounts;
        boolean sound = true;
        for (int link = 0; link < amounts.length; link++) {
            double all = now[channelOf[link]] * width;
            int from = sourceOf[link];
            if (!(all >= 0 && all <= MAX_MOVED) || (from != Channels.OUTSIDE && counts[from] == 0 && all != 0)) {
                sound = false;
            }
            amounts[link] = all * links.share(link);
        }
        return sound;
    }

    private record Saved(double stepsDone, int cutsDone) implements Snapshot {}

    @Override
    Snapshot snapshot() {
        return new Saved(stepsDone, cutsDone);
    }

    @Override
    void restore(Snapshot snapshot) {
        Saved saved = (Saved) snapshot;
        stepsDone = saved.stepsDone();
        cutsDone = saved.cutsDone();
    }
}
