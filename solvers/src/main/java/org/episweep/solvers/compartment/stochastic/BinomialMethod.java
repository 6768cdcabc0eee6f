package org.episweep.solvers.compartment.stochastic;

import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.compartment.stochastic.steps.EulerMultinomial;

/** The {@link EulerMultinomial} scheme for one run at a time. */
final class BinomialMethod extends FixedStepMethod {
    private final Rates rates;
    private final EulerMultinomial scheme;
    private final int infectionsIndex;

    BinomialMethod(BoundModel bound, RunPlan plan) {
        super(bound, plan);
        rates = new Rates(bound);
        scheme = new EulerMultinomial(bound, 1);
        infectionsIndex = bound.model().infectionsIndex();
    }

    @Override
    void step(RunState run, double width) {
        scheme.step(run.counts, rates.forRandomRun(run.time + width / 2, run.counts), 1, width, run.random);
        run.infections = run.counts[infectionsIndex];
        run.recountInfected();
    }
}
