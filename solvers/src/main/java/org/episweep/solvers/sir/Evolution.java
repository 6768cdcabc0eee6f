package org.episweep.solvers.sir;

import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.Cancellation;
import org.hipparchus.util.FastMath;

/**
 * Carries the distribution of an {@link SirModel} through time. Continuous time is the discrete chain after a Poisson
 * number of steps (uniformization), so it has no error of discretisation.
 */
final class Evolution {
    private static final long MAX_WORK = 100_000_000_000L;

    /** Between looks at whether the rest can be skipped. Each stretch wastes 12 times its square root. */
    private static final double STEPS_PER_STRETCH = 8192;

    private final SirModel model;
    private final double timeStep;
    private StateGrid current;
    private StateGrid spare;
    private long work;

    Evolution(SirModel model, double timeStep) {
        this.model = model;
        this.timeStep = timeStep;
        double fastest = fastestRate(model.population());
        if (timeStep * fastest > 1 + 1e-12) {
            throw new InvalidPointException("time_step is " + Words.number(timeStep)
                    + ", at which the chances of one step's events sum to more than 1; it must be at most 1 / "
                    + Words.number(fastest) + ", or 0 for continuous time");
        }
        current = new StateGrid(model.population());
        spare = new StateGrid(model.population());
        current.set(model.population() - model.initialInfected(), model.initialInfected(), 1);
    }

    StateGrid until(double time) {
        return timeStep == 0 ? continuously(time) : inSteps(wholeSteps(time));
    }

    private StateGrid continuously(double time) {
        Endemic endemic = new Endemic(model);
        int allowed = 0;
        for (double left = time; left > 0 && !atRest(); ) {
            if (endemic.holds(current, time - left, left)) {
                return endemic.after(current, -endemic.decayRate() * left);
            }
            // The steps need only be short enough for as many cases as there are, with room to grow.
            allowed = Math.max(allowed, current.mostInfected() * 5 / 4 + 8 * Integer.signum(current.mostInfected()));
            double rate = fastestRate(allowed);
            double length = Math.min(left, STEPS_PER_STRETCH / rate);
            if (stretch(rate, length, allowed)) {
                left -= length;
                allowed = 0;
            } else {
                allowed *= 2;
            }
        }
        return current;
    }

    /** Moves on by this length of time, unless the cases pass the number allowed. */
    private boolean stretch(double rate, double length, int allowed) {
        double[] weights = PoissonWeights.of(rate * length);
        ChainStep step = new ChainStep(model, 1 / rate);
        StateGrid start = new StateGrid(model.population());
        start.add(current, 1);
        StateGrid sum = new StateGrid(model.population());
        sum.add(current, weights[0]);
        for (int steps = 1; steps < weights.length; steps++) {
            take(step);
            if (current.mostInfected() > allowed) {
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

    private StateGrid inSteps(long steps) {
        Endemic endemic = new Endemic(model);
        ChainStep step = new ChainStep(model, timeStep);
        for (long done = 0; done < steps && !atRest(); ) {
            if (endemic.holds(current, done * timeStep, (steps - done) * timeStep)) {
                return endemic.after(current, (steps - done) * FastMath.log1p(-endemic.decayRate() * timeStep));
            }
            for (long end = Math.min(steps, done + (long) STEPS_PER_STRETCH); done < end; done++) {
                take(step);
            }
        }
        return current;
    }

    private void take(ChainStep step) {
        Cancellation.check();
        work += spare.step(current, step);
        StateGrid stepped = spare;
        spare = current;
        current = stepped;
        if (work > MAX_WORK) {
            throw new SolveFailedException("the distribution needs more than " + Words.count(MAX_WORK)
                    + " updates of a state; use a shorter time or a smaller population"
                    + (timeStep > 0 ? ", or a time_step of 0" : ""));
        }
    }

    /** Whether no event can happen in any state that is left. */
    private boolean atRest() {
        for (int infected = 0; infected <= model.population(); infected++) {
            for (int susceptible = 0; susceptible + infected <= model.population(); susceptible++) {
                if (current.get(susceptible, infected) > 0 && model.eventRate(susceptible, infected) > 0) {
                    return false;
                }
            }
        }
        return true;
    }

    private long wholeSteps(double time) {
        double steps = time / timeStep;
        if (steps > 1e15 || Math.abs(steps - Math.rint(steps)) > 1e-12 * steps) {
            throw new InvalidPointException("time / time_step is " + Words.number(steps)
                    + "; it must be a whole number of steps, at most 1e15");
        }
        return (long) Math.rint(steps);
    }

    /** The rate is linear in S, so for each I it is highest at one end. */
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
