package org.episweep.solvers.compartment.stochastic;

import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.compartment.model.Rates;

/** Gillespie's direct method, for small models whose rates do not depend on time. */
final class DirectMethod extends Chain {
    private final Rates rates;
    private final Links links;
    private final EventLoopSource.Loop generated;
    private double[] now = {};
    private double total = Double.NaN;

    DirectMethod(BoundModel bound, EventLoopSource source) {
        rates = new Rates(bound);
        links = bound.links();
        generated = source.at(bound).orElse((run, until) -> 0);
    }

    @Override
    void restart(RunState run) {
        total = Double.NaN;
    }

    @Override
    void reach(RunState run, double time) {
        run.time = time;
        run.wait = run.random.exponential();
    }

    @Override
    double next(RunState run, double barrier) {
        if (Double.isNaN(total)) {
            now = rates.ofEvents(run.time, run.counts);
            total = sum(now);
        }
        return total > 0 ? run.time + run.wait / total : Double.POSITIVE_INFINITY;
    }

    @Override
    void fire(RunState run) {
        count(1, run);
        run.time += run.wait / total;
        run.fire(now, links, run.random.uniform() * total);
        run.wait = run.random.exponential();
        total = Double.NaN;
    }

    /** The generated loop does nearly all the work, and leaves to this one whatever is out of the ordinary. */
    @Override
    void advance(RunState run, double until, double barrier) {
        while (!run.isStopped()) {
            count(generated.run(run, until), run);
            total = Double.NaN;
            if (run.isStopped() || !(next(run, barrier) <= until)) {
                return;
            }
            fire(run);
        }
    }

    /** The direct method carries only {@link RunState#wait}, which is in the run's state already. */
    private record Saved() implements Snapshot {}

    @Override
    Snapshot snapshot() {
        return new Saved();
    }

    @Override
    void restore(Snapshot snapshot) {
        total = Double.NaN;
    }
}
