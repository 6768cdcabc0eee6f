package org.episweep.solvers.compartment.stochastic;

import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Rates;

/** Gillespie's direct method, for rates that do not depend on time. */
final class DirectMethod extends Chain {
    private final Rates rates;
    private final EventLoopSource.Loop generated;

    DirectMethod(BoundModel bound) {
        rates = new Rates(bound);
        generated = bound.model()
                .derived(EventLoopSource.class, EventLoopSource::new)
                .at(bound)
                .orElse((run, until) -> 0);
    }

    /** The generated loop does nearly all the work, and leaves to this one whatever is out of the ordinary. */
    @Override
    void advance(RunState run, double until) {
        while (!run.isStopped()) {
            count(generated.run(run, until) + 1L, run);
            if (run.isStopped()) {
                return;
            }
            double[] now = rates.ofEvents(run.time, run.counts);
            double total = sum(now);
            double next = run.time + run.wait / total;
            if (!(next <= until)) {
                return;
            }
            run.time = next;
            run.fire(now, run.random.uniform() * total);
            run.wait = run.random.exponential();
        }
    }
}
