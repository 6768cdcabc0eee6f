package org.episweep.solvers.sir;

import java.util.Arrays;
import org.episweep.solvers.SolveFailedException;

/**
 * Finds the {@link Persistence} of a model: the mean duration by one solve, and the quasi-stationary distribution by
 * inverse iteration.
 *
 * <p>A lasting infection needs a few rounds. One that fades out has other modes that decay almost as slowly, so the
 * matrix is shifted towards the slowest rate of decay, which is at most 1 per infectious period.
 */
final class QuasiStationary {
    private static final int ROUNDS_PER_SHIFT = 16;
    private static final int MAX_SHIFTS = 100;
    private static final double SETTLED = 1e-12;
    private static final double NEARLY_SETTLED = 0.05;
    private static final double NEGLIGIBLE = 1e-250;

    private final SirModel model;
    private final InfectedStates chain;
    private final Dissection order;
    private final double[] distribution;
    private double meanDuration;
    private boolean pastRange;

    /** By how much the latest round multiplied the whole distribution, and the most that it did any one state. */
    private double gain;

    private double largestGain;

    QuasiStationary(SirModel model) {
        this.model = model;
        chain = new InfectedStates(model);
        order = Dissection.of(chain);
        int population = model.population();
        distribution = new double[chain.numbers()];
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
            findMeanDuration(new Elimination(chain, order, 0));
            byInfected[1] = 1;
            return new Persistence(inTime(meanDuration), new CountDistribution(byInfected), inTime(1));
        }
        double decayRate = settle();
        for (int state = 0; state < distribution.length; state++) {
            byInfected[chain.infected(state)] += distribution[state];
        }
        return new Persistence(inTime(meanDuration), new CountDistribution(byInfected), inTime(1 / decayRate));
    }

    private double settle() {
        double low = 0;
        double high = 1;
        double shift = 0;
        for (int trial = 0; trial < MAX_SHIFTS; trial++) {
            if (!iterate(shift)) {
                high = shift;
                shift = (low + high) / 2;
            } else if (settledTo(SETTLED)) {
                return shift + 1 / gain;
            } else {
                // The bound of Collatz and Wielandt, held back so that the shifted matrix is safely invertible.
                low = shift + 0.9999 / largestGain;
                shift = settledTo(NEARLY_SETTLED) ? low : (low + high) / 2;
            }
        }
        throw new SolveFailedException("the quasi-stationary distribution did not settle");
    }

    /** Runs some rounds, unless the shift is too large. */
    private boolean iterate(double shift) {
        Elimination inverse = new Elimination(chain, order, shift);
        if (inverse.overshot()) {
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
        } while (++rounds < ROUNDS_PER_SHIFT && !settledTo(SETTLED));
        return true;
    }

    /** No state gains on the rest, however unlikely it is, so no slower mode is still to come. */
    private boolean settledTo(double tolerance) {
        return largestGain <= gain * (1 + tolerance);
    }

    private void findMeanDuration(Elimination inverse) {
        double[] durations = new double[chain.numbers()];
        Arrays.fill(durations, 1);
        inverse.solve(durations, false);
        meanDuration = durations[chain.number(model.population() - model.initialInfected(), model.initialInfected())];
        pastRange = inverse.pastRange();
    }

    private double inTime(double periods) {
        return pastRange ? Double.POSITIVE_INFINITY : periods / model.removalRate();
    }
}
