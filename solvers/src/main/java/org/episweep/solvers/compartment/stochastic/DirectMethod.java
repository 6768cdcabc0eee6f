package org.episweep.solvers.compartment.stochastic;

import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.compartment.model.Rates;

/**
 * The direct method (Gillespie, 1977), for small models whose rates do not depend on time. The wait for the next event
 * is exponential with the total rate, and the event is chosen in proportion to its rate.
 */
final class DirectMethod extends SteppingMethod {
    private final Rates rates;
    private final Links links;
    private final EventLoopSource.Loop generated;
    private double[] channelRates = {};
    /** The sum of the current rates, or NaN if the counts have changed since they were computed. */
    private double totalRate = Double.NaN;

    DirectMethod(BoundModel bound, EventLoopSource source) {
        rates = new Rates(bound);
        links = bound.links();
        generated = source.at(bound);
    }

    @Override
    void restart(RunState run) {
        totalRate = Double.NaN;
    }

    /** Draws a new wait, which is exact because the exponential distribution has no memory. */
    @Override
    void advanceToInterruption(RunState run, double time) {
        run.time = time;
        run.unitWait = run.random.exponential();
    }

    @Override
    double nextChangeTime(RunState run, double barrier) {
        if (Double.isNaN(totalRate)) {
            channelRates = rates.forRandomRun(run.time, run.counts);
            totalRate = sum(channelRates);
        }
        return totalRate > 0 ? run.time + run.unitWait / totalRate : Double.POSITIVE_INFINITY;
    }

    @Override
    void fire(RunState run) {
        addWork(1, run);
        run.time += run.unitWait / totalRate;
        run.fire(channelRates, links, run.random.uniform() * totalRate);
        run.unitWait = run.random.exponential();
        totalRate = Double.NaN;
    }

    /**
     * Runs the generated loop for nearly all events. {@link #nextChangeTime} and {@link #fire} take over for an event
     * whose rates need checking.
     */
    @Override
    void advance(RunState run, double until, double barrier) {
        while (!run.isStopped()) {
            addWork(generated.run(run, until), run);
            totalRate = Double.NaN;
            if (run.isStopped() || !(nextChangeTime(run, barrier) <= until)) {
                return;
            }
            fire(run);
        }
    }

    /** Runs a generated loop in place of {@link #fire}, and returns whether any event happened. */
    boolean advanceBy(EventLoopSource.Loop loop, RunState run, double until) {
        int events = loop.run(run, until);
        addWork(events, run);
        totalRate = Double.NaN;
        return events > 0;
    }

    /** The direct method carries only {@link RunState#unitWait}, which is in the run's state already. */
    private record Saved() implements Snapshot {}

    @Override
    Snapshot snapshot() {
        return new Saved();
    }

    @Override
    void restore(Snapshot snapshot) {
        totalRate = Double.NaN;
    }
}
