package org.episweep.solvers.compartment;

import org.episweep.solvers.compartment.model.EventLoopSource;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.compartment.model.Run;
import org.episweep.solvers.compartment.model.Setting;

/** Gillespie's direct method, for rates that do not depend on time. */
final class DirectMethod extends Chain {
    private final Rates rates;
    private final EventLoopSource.Loop generated;

    DirectMethod(Setting setting) {
        rates = new Rates(setting);
        generated = setting.model().events().at(setting).orElse((run, until) -> 0);
    }

    /** The generated loop does nearly all the work, and leaves to this one whatever is out of the ordinary. */
    @Override
    void advance(Run run, double until) {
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
            run.fire(now, run.dice.uniform() * total);
            run.wait = run.dice.exponential();
        }
    }
}
