package org.episweep.solvers.compartment.stochastic;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import org.episweep.solvers.compartment.course.Watch;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.EventSchedule;
import org.episweep.solvers.numerics.ode.Timeline;
import org.jspecify.annotations.Nullable;

/** One pass over one random run: its chain, its events and switches, and what is watched in it. */
final class RandomRun {
    /**
     * What the replicates of a point share.
     *
     * @param lastImport the index of the last moment whose events may bring cases, or -1
     * @param cuts where what is watched jumps with time
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Setup(
            BoundModel bound,
            RunPlan plan,
            List<EventSchedule.Moment> moments,
            List<RandomEvent> events,
            int lastImport,
            double[] cuts,
            double[] spans,
            boolean watched) {}

    final RunState run;
    private final Setup setup;
    private final Chain chain;
    private final @Nullable Watch watch;
    private final @Nullable SlidingCounts recent;
    private final boolean everyChange;
    private final double margin;
    private final DoubleFunction<double[]> path;
    private int nextMoment;
    private int nextCut;

    /** How far it has been watched. */
    private double clock;

    /** When infection died out, while an event may still bring it back. Otherwise NaN. */
    private double dormantSince = Double.NaN;

    private boolean toTheEnd;

    RandomRun(Setup setup, Chain chain, RunState run, int pass) {
        this.setup = setup;
        this.chain = chain;
        this.run = run;
        RunPlan plan = setup.plan();
        margin = new Timeline(new double[] {plan.startTime(), plan.endTime()}).margin();
        watch = setup.watched() ? new Watch(setup.bound(), pass, run.counts, margin) : null;
        recent = setup.spans().length == 0
                ? null
                : new SlidingCounts(setup.bound().model(), setup.spans());
        everyChange = (watch != null && watch.isNeeded()) || (recent != null && recent.slides());
        path = time -> run.counts;
        clock = plan.startTime();
        if (barrier() == clock && !setup.moments().isEmpty()) {
            happen();
        }
        run.recount();
        react(clock + margin);
        chain.begin(run);
    }

    /** Makes all that happens up to a time, unless the run stops first. */
    void advance(double until) {
        while (true) {
            if (run.infected <= run.floor && nextMoment <= setup.lastImport()) {
                dormantSince = Double.isNaN(dormantSince) ? run.time : dormantSince;
                run.floor = -1;
            }
            double barrier = barrier();
            if (run.isStopped()) {
                return;
            }
            if (everyChange) {
                watchUntil(Math.min(until, barrier), barrier);
            } else {
                chain.advance(run, Math.min(until, barrier), barrier);
            }
            if (run.isStopped()) {
                continue;
            }
            if (nextMoment == setup.moments().size() || barrier > until + 4 * margin) {
                return;
            }
            chain.reach(run, barrier);
            happen();
            react(barrier + margin);
            chain.restart(run);
        }
    }

    /** When the run stopped. */
    double stopTime() {
        return Double.isNaN(dormantSince) ? run.time : dormantSince;
    }

    /** Goes on after infection has died out, as births and deaths do. */
    void carryOn() {
        toTheEnd = true;
        run.floor = -1;
    }

    /** Shows the action the state for a row at this time. */
    void row(double time, Consumer<double[]> action) {
        if (recent != null) {
            recent.update(Math.max(time, run.time), hair(), run.counts);
        }
        action.accept(run.counts);
        if (recent != null) {
            recent.markRow(run.counts);
        }
    }

    /** Puts this pass's results in the state, once the run has reached its end. */
    void finish() {
        react(setup.plan().endTime());
        if (watch != null) {
            watch.finish(setup.plan().endTime(), run.counts);
        }
    }

    private double barrier() {
        return nextMoment < setup.moments().size()
                ? setup.moments().get(nextMoment).time()
                : setup.plan().endTime();
    }

    private double hair() {
        return Math.max(4 * margin, chain.hair());
    }

    private void happen() {
        EventSchedule.Moment moment = setup.moments().get(nextMoment++);
        double peak = run.peak;
        moment.events().forEach(event -> setup.events().get(event).happen(run, moment.time()));
        run.peak = Math.max(peak, run.infected);
        if (!Double.isNaN(dormantSince) && !toTheEnd) {
            run.floor = 0;
            dormantSince = run.infected > 0 ? Double.NaN : dormantSince;
        }
    }

    /** Brings the recent counts and the switches up to date, and says whether a switch flipped. */
    private boolean react(double time) {
        if (recent != null) {
            recent.update(time, hair(), run.counts);
        }
        return watch != null && watch.settle(time, run.counts);
    }

    private void watchUntil(double until, double barrier) {
        double[] cuts = setup.cuts();
        while (!run.isStopped()) {
            double change = chain.next(run, barrier);
            while (nextCut < cuts.length && cuts[nextCut] <= clock) {
                nextCut++;
            }
            double pause = Math.min(
                    nextCut < cuts.length ? cuts[nextCut] : until, recent == null ? until : recent.nextExpiry());
            boolean changes = change <= Math.min(pause, until) + chain.hair();
            double stop = Math.max(clock, changes ? change : Math.min(pause, until));
            clock = watch == null ? stop : watch.follow(clock, stop, path, true);
            if (clock < stop) {
                chain.reach(run, clock);
                react(clock);
                chain.restart(run);
            } else if (changes) {
                chain.fire(run);
                if (react(clock)) {
                    run.time = clock;
                    chain.restart(run);
                }
            } else if (clock < until && recent != null) {
                recent.update(clock, hair(), run.counts);
            } else if (clock >= until) {
                return;
            }
        }
    }
}
