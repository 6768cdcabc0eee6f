package org.episweep.solvers.compartment.model.ode;

import java.util.Arrays;
import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.RateForm;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.formula.bounds.TermBounds;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.numerics.ode.loops.TieredStepLoops;

/**
 * Checks that the rates along a solution are neither negative nor undefined. If they only add and multiply counts and
 * numbers that are not negative, one check with every count positive serves for all such states.
 */
final class RateCheck {
    /** The bounds on a model's factors cover every time that a run can reach. */
    private static final double LATEST_TIME = 2e15;

    private final Rates rates;
    private final Backend backend;
    private final int cells;
    private final boolean keepsSigns;
    /** Whether the rates have passed at a state in which every count was positive. */
    private boolean passedWithAllPositive;

    RateCheck(BoundModel bound, Rates rates) {
        backend = bound.backend();
        cells = bound.model().size();
        this.rates = rates;
        RateForm form = bound.model().derived().rateForm();
        keepsSigns = form.keepsSigns() && !rates.readsNegativeNumbers() && areNeverNegative(form.factors(), bound);
    }

    /** Whether no rate can be negative while the counts are not. */
    boolean keepsSigns() {
        return keepsSigns;
    }

    /** Fails if a rate is negative or undefined at this state. */
    void check(double time, double[] state) {
        boolean allPositive = keepsSigns && TieredStepLoops.of(backend, cells).allReach(state, cells, Double.MIN_VALUE);
        if (!(allPositive && passedWithAllPositive)) {
            rates.at(time, state);
            passedWithAllPositive |= allPositive;
        }
    }

    /** Whether some factors are at least 0 at all times, with each switch on or off. */
    private static boolean areNeverNegative(Program factors, BoundModel bound) {
        if (factors.outputs().isEmpty()) {
            return true;
        }
        double[] on = new double[bound.model().countedSize()];
        Arrays.fill(on, 1);
        TermBounds bounds = bound.bounds(factors);
        bounds.over(-LATEST_TIME, LATEST_TIME, new double[on.length], on);
        for (int slot : factors.outputSlots()) {
            if (!(bounds.low(slot) >= 0)) {
                return false;
            }
        }
        return true;
    }
}
