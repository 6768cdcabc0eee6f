package org.episweep.solvers.sir;

import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.Cancellation;
import org.hipparchus.util.FastMath;

/**
 * Advances the distribution of an {@link SirModel} through time. Continuous time is solved by uniformization (Jensen,
 * 1953), as the discrete chain after a Poisson number of steps, so it has no error of discretisation.
 */
final class ForwardEquations {
    /** The relative slack in the checks on a time step, which a user may have written as a rounded decimal. */
    private static final double ROUNDING = 1e-12;

    /** The most updates of a state that one point may take. */
    private static final long MAX_WORK = 100_000_000_000L;

    /**
     * The mean number of steps between checks of whether the rest can be skipped. A shorter stretch is wasteful, since
     * the Poisson tail adds about 12 times the square root of this many steps to each.
     */
    private static final double STEPS_PER_STRETCH = 8192;

    private final SirModel model;
    private final double timeStep;
    private StateGrid current;
    /** The grid into which the next step is written, before it is swapped with {@link #current}. */
    private StateGrid nextGrid;

    private long work;

    ForwardEquations(SirModel model, double timeStep) {
        this.model = model;
        this.timeStep = timeStep;
        double fastest = fastestRate(model.population());
        if (timeStep * fastest > 1 + ROUNDING) {
            throw new InvalidPointException("time_step is " + Words.number(timeStep)
                    + ", at which the chances of one step's events sum to more than 1; it must be at most 1 / "
                    + Words.number(fastest) + ", or 0 for continuous time");
        }
        current = new StateGrid(model.population());
        nextGrid = new StateGrid(model.population());
        current.set(model.population() - model.initialInfected(), model.initialInfected(), 1);
    }

    /** Returns the distribution at this time. */
    StateGrid distributionAt(double time) {
        return timeStep == 0 ? advanceContinuously(time) : advanceInSteps(wholeSteps(time));
    }

    /** Advances in continuous time, by stretches that each have their own uniformization rate. */
    private StateGrid advanceContinuously(double time) {
        QuasiStationaryShortcut shortcut = new QuasiStationaryShortcut(model);
        int caseBound = 0;
        for (double left = time; left > 0 && !isAbsorbed(); ) {
            if (shortcut.hasSettled(current, time - left, left)) {
                return shortcut.extrapolate(current, -shortcut.decayRate() * left);
            }
            // The rate need only cover the numbers of cases that are likely now, with room to grow. If the cases
            // outgrow that bound, it is doubled and the stretch is repeated.
            caseBound =
                    Math.max(caseBound, current.mostInfected() * 5 / 4 + 8 * Integer.signum(current.mostInfected()));
            double rate = fastestRate(caseBound);
            double length = Math.min(left, STEPS_PER_STRETCH / rate);
            if (tryUniformizedStretch(rate, length, caseBound)) {
                left -= length;
                caseBound = 0;
            } else {
                caseBound *= 2;
            }
        }
        return current;
    }

    /**
     * Advances by this length of time and returns true. If the cases pass the bound that the rate covers, this restores
     * the distribution and returns false.
     */
    private boolean tryUniformizedStretch(double rate, double length, int caseBound) {
        double[] weights = PoissonWeights.of(rate * length);
        ChainStep step = new ChainStep(model, 1 / rate);
        StateGrid start = new StateGrid(model.population());
        start.add(current, 1);
        StateGrid sum = new StateGrid(model.population());
        sum.add(current, weights[0]);
        for (int steps = 1; steps < weights.length; steps++) {
            applyStep(step);
            if (current.mostInfected() > caseBound) {
                current = start;
                return false;
            }
            if (weights[steps] > 0) {
                sum.add(current, weights[steps]);
            }
        }
        current = sum;
        return true;
    }

    /** Advances the discrete-time chain by this many steps. */
    private StateGrid advanceInSteps(long steps) {
        QuasiStationaryShortcut shortcut = new QuasiStationaryShortcut(model);
        ChainStep step = new ChainStep(model, timeStep);
        for (long done = 0; done < steps && !isAbsorbed(); ) {
            if (shortcut.hasSettled(current, done * timeStep, (steps - done) * timeStep)) {
                return shortcut.extrapolate(current, (steps - done) * FastMath.log1p(-shortcut.decayRate() * timeStep));
            }
            for (long end = Math.min(steps, done + (long) STEPS_PER_STRETCH); done < end; done++) {
                applyStep(step);
            }
        }
        return current;
    }

    /** Applies one step of the chain to the current distribution, and fails if the limit on work is passed. */
    private void applyStep(ChainStep step) {
        Cancellation.check();
        work += nextGrid.step(current, step);
        StateGrid stepped = nextGrid;
        nextGrid = current;
        current = stepped;
        if (work > MAX_WORK) {
            throw new SolveFailedException("the distribution needs more than " + Words.count(MAX_WORK)
                    + " updates of a state; use a shorter time or a smaller population"
                    + (timeStep > 0 ? ", or a time_step of 0" : ""));
        }
    }

    /** Returns whether all the probability is in states in which no event can happen. */
    private boolean isAbsorbed() {
        for (int infected = 0; infected <= model.population(); infected++) {
            for (int susceptible = 0; susceptible + infected <= model.population(); susceptible++) {
                if (current.get(susceptible, infected) > 0 && model.eventRate(susceptible, infected) > 0) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Returns the number of time steps in this time, and refuses a time that is not a whole number of them. */
    private long wholeSteps(double time) {
        double steps = time / timeStep;
        if (steps > 1e15 || Math.abs(steps - Math.rint(steps)) > ROUNDING * steps) {
            throw new InvalidPointException("time / time_step is " + Words.number(steps)
                    + "; it must be a whole number of steps, at most 1e15");
        }
        return (long) Math.rint(steps);
    }

    /**
     * Returns the highest total event rate among the states with up to this many cases. The rate is linear in S, so for
     * each I only the two ends are checked.
     */
    private double fastestRate(int mostInfected) {
        int mostSusceptible = model.population() - (model.birthRate() > 0 ? 0 : model.initialInfected());
        double fastest = 0;
        for (int infected = 0; infected <= Math.min(mostInfected, model.population()); infected++) {
            int susceptible = Math.min(mostSusceptible, model.population() - infected);
            fastest = Math.max(fastest, Math.max(model.eventRate(0, infected), model.eventRate(susceptible, infected)));
        }
        return fastest;
    }
}
