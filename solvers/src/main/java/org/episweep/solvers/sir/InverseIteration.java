package org.episweep.solvers.sir;

import java.util.Arrays;
import org.episweep.solvers.SolveFailedException;

/**
 * Finds the {@link Persistence} of a model. The mean duration is one linear solve, and the quasi-stationary
 * distribution is the generator's leading left eigenvector, found by inverse iteration.
 *
 * <p>A lasting infection needs a few rounds. An infection that fades out has other modes that decay almost as slowly,
 * so the matrix is shifted towards the slowest rate of decay, which is at most 1 per infectious period.
 */
final class InverseIteration {
    private static final int ROUNDS_PER_SHIFT = 16;
    private static final int MAX_SHIFTS = 100;
    private static final double TOLERANCE = 1e-12;
    /** Once the iteration is within this tolerance, the lower bound on the decay rate is a good shift. */
    private static final double ROUGH_TOLERANCE = 0.05;
    /** Added to a probability before dividing by it, so that states which have underflowed do not count. */
    private static final double NEGLIGIBLE = 1e-250;

    private final SirModel model;
    private final InfectedStates chain;
    private final NestedDissection order;
    private final double[] distribution;
    private double meanDuration;
    /** Whether the durations are too long for a double. */
    private boolean durationOverflows;

    /** The factor by which the latest round multiplied the sum of the distribution. */
    private double gain;

    /** The largest factor by which the latest round multiplied any one state. */
    private double largestGain;

    InverseIteration(SirModel model) {
        this.model = model;
        chain = new InfectedStates(model);
        order = NestedDissection.of(chain);
        int population = model.population();
        distribution = new double[chain.arrayLength()];
        Arrays.setAll(
                distribution,
                state -> chain.exists(chain.susceptible(state), chain.infected(state))
                        ? 2.0 / population / (population + 1)
                        : 0);
    }

    Persistence solve() {
        double[] byInfected = new double[model.population() + 1];
        if (model.birthRate() == 0) {
            // Without births, what lasts longest is a single case that infects nobody.
            findMeanDuration(new StateElimination(chain, order, 0));
            byInfected[1] = 1;
            return new Persistence(toModelTime(meanDuration), new CountDistribution(byInfected), toModelTime(1));
        }
        double decayRate = findDecayRate();
        for (int state = 0; state < distribution.length; state++) {
            byInfected[chain.infected(state)] += distribution[state];
        }
        return new Persistence(
                toModelTime(meanDuration), new CountDistribution(byInfected), toModelTime(1 / decayRate));
    }

    /**
     * Iterates until the distribution is quasi-stationary, and returns its rate of decay per infectious period. The
     * shift is chosen between bounds on that rate, which each trial narrows.
     */
    private double findDecayRate() {
        double low = 0;
        double high = 1;
        double shift = 0;
        for (int trial = 0; trial < MAX_SHIFTS; trial++) {
            if (!iterate(shift)) {
                high = shift;
                shift = (low + high) / 2;
            } else if (hasConverged(TOLERANCE)) {
                return shift + 1 / gain;
            } else {
                // The Collatz-Wielandt lower bound on the decay rate, reduced a little so that the shifted matrix is
                // safely invertible.
                low = shift + 0.9999 / largestGain;
                shift = hasConverged(ROUGH_TOLERANCE) ? low : (low + high) / 2;
            }
        }
        throw new SolveFailedException("the quasi-stationary distribution did not settle");
    }

    /**
     * Runs rounds of inverse iteration with this shift and returns true, or returns false if the shift is too large.
     */
    private boolean iterate(double shift) {
        StateElimination inverse = new StateElimination(chain, order, shift);
        if (inverse.shiftTooLarge()) {
            return false;
        }
        if (shift == 0) {
            findMeanDuration(inverse);
        }
        int rounds = 0;
        do {
            double[] next = distribution.clone();
            inverse.solve(next, true);
            gain = Arrays.stream(next).sum();
            largestGain = gain;
            for (int state = 0; state < next.length; state++) {
                largestGain = Math.max(largestGain, next[state] / (distribution[state] + NEGLIGIBLE));
                distribution[state] = next[state] / gain;
            }
        } while (++rounds < ROUNDS_PER_SHIFT && !hasConverged(TOLERANCE));
        return true;
    }

    /**
     * Returns whether no state, however unlikely, grew faster than the whole by more than the tolerance. If so, no
     * slower mode has yet to emerge.
     */
    private boolean hasConverged(double tolerance) {
        return largestGain <= gain * (1 + tolerance);
    }

    /** Solves −Q t = 1 for the mean times to extinction, and keeps the one from the initial state. */
    private void findMeanDuration(StateElimination inverse) {
        double[] durations = new double[chain.arrayLength()];
        Arrays.fill(durations, 1);
        inverse.solve(durations, false);
        meanDuration = durations[chain.number(model.population() - model.initialInfected(), model.initialInfected())];
        durationOverflows = inverse.pivotUnderflowed();
    }

    /** Converts a duration from infectious periods to the model's unit of time. */
    private double toModelTime(double periods) {
        return durationOverflows ? Double.POSITIVE_INFINITY : periods / model.removalRate();
    }
}
