package org.episweep.solvers.household.chain;

import org.episweep.solvers.numerics.Cancellation;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * The transition matrix of a household over a time t at home, which is U = exp(tG) in Neal (2015). It is computed by
 * scaling and squaring, and by hand because it is sparse and its smallest entries must keep their digits.
 *
 * <p>The entries are stored divided by the <em>night's scale</em>, exp(−t × the slowest stage's rate). No state decays
 * more slowly than that, so the stored entries stay in range even when a night is thousands of infectious periods long.
 */
public final class NightTransitions {
    /** A household rate counts as infinite above this many contacts per pair, in a night or in an infectious period. */
    private static final double EFFECTIVELY_INFINITE = 1e19;

    final HouseholdStates states;
    /** The scaled entries, in the order of the {@link NightPattern}. */
    public final double[] entries;

    /** One minus each scaled diagonal entry, computed without cancellation. */
    public final double[] oneMinusDiagonal;

    /** The log of the night's scale, by which the entries have been divided. */
    double logScale;

    private final NightPattern pattern;
    /** The rate of each move, times the length of a step. */
    private final double[] moves;
    /** For each state, its rate of leaving minus the slowest stage's rate, times the time covered so far. */
    private final double[] leaving;

    private double[] stageRates = {};
    private double[] householdRates = {};
    private double length;

    /** Allocates the arrays, which {@link #set} can then fill any number of times. */
    public NightTransitions(HouseholdStates states) {
        this.states = states;
        pattern = states.pattern;
        entries = new double[pattern.column.length];
        oneMinusDiagonal = new double[states.count];
        moves = new double[states.destination.length];
        leaving = new double[states.count];
    }

    /**
     * Computes the matrix for a time at home of this duration, and returns this object.
     *
     * @param newStageRates each stage's rate of progress
     * @param newHouseholdRates each stage's rate of infecting one housemate
     */
    public NightTransitions set(double[] newStageRates, double[] newHouseholdRates, double duration) {
        stageRates = newStageRates;
        householdRates = newHouseholdRates;
        length = duration;
        compute(null);
        return this;
    }

    /**
     * Computes the entries. If {@code cleared} is not null, it is filled with the probabilities of
     * {@link #allRecoverProbabilities()}.
     */
    private void compute(double @Nullable [] cleared) {
        double slowest = slowest(stageRates);
        logScale = -slowest * length;
        boolean instant =
                stageRates.length == 1 && householdRates[0] * length > EFFECTIVELY_INFINITE * (1 + slowest * length);
        states.moveRates(stageRates, instant || length == 0 ? new double[stageRates.length] : householdRates, moves);
        double fastest = computeLeavingRates(slowest);
        int squarings = Math.max(0, Math.getExponent((fastest + slowest) * length / NightSeries.LONGEST_STEP) + 1);
        double step = Math.scalb(length, -squarings);
        scale(moves, step);
        scale(leaving, step);

        NightSeries.exponential(pattern, moves, leaving, fastest * step, entries);
        if (cleared != null) {
            System.arraycopy(allRecoverInStep(fastest * step, slowest * step), 0, cleared, 0, cleared.length);
        }
        for (int done = 0; done < squarings; done++) {
            Cancellation.check();
            if (cleared != null) {
                double[] later = multiply(cleared, Math.scalb(-slowest * step, done));
                for (int state = 0; state < states.count; state++) {
                    cleared[state] += later[state];
                }
            }
            scale(leaving, 2);
            square();
        }
        for (int state = 0; state < states.count; state++) {
            oneMinusDiagonal[state] = leaving[state] > 0.5 ? 1 - diagonal(state) : -FastMath.expm1(-leaving[state]);
        }
        if (instant) {
            infectEverybodyAtOnce(cleared);
        }
    }

    public static double slowest(double[] stageRates) {
        double slowest = stageRates[0];
        for (double rate : stageRates) {
            slowest = Math.min(slowest, rate);
        }
        return slowest;
    }

    /** Returns a new matrix with the same rates over another length of time. */
    NightTransitions withDuration(double otherLength) {
        return new NightTransitions(states).set(stageRates, householdRates, otherLength);
    }

    /** Returns, for each state, the probability that no case is left by dawn. This computes the whole matrix again. */
    public double[] allRecoverProbabilities() {
        double[] cleared = new double[states.count];
        compute(cleared);
        return cleared;
    }

    /**
     * Returns, for each state at the start, the expectation of a value at dawn. The value is 0 where no case is left.
     */
    public double[] expectationAtStart(double[] atDawn) {
        return multiply(atDawn, logScale);
    }

    /** Returns a row of the stored matrix times a vector, without the diagonal term. */
    double belowDiagonal(int state, double[] values) {
        double sum = 0;
        for (int entry = pattern.rowStart[state], end = pattern.diagonal(state); entry < end; entry++) {
            sum += entries[entry] * values[pattern.column[entry]];
        }
        return sum;
    }

    double diagonal(int state) {
        return entries[pattern.diagonal(state)];
    }

    /** Returns the stored matrix times a vector, times e<sup>logFactor</sup>. */
    private double[] multiply(double[] values, double logFactor) {
        double factor = FastMath.exp(logFactor);
        double[] product = new double[states.count];
        for (int state = 0; state < states.count; state++) {
            product[state] = factor * (belowDiagonal(state, values) + diagonal(state) * values[state]);
        }
        return product;
    }

    /** Sets each state's rate of leaving, less the slowest stage's rate, and returns the largest of them. */
    private double computeLeavingRates(double slowest) {
        double fastest = 0;
        for (int state = 0; state < states.count; state++) {
            int infection = (state + 1) * states.movesEach - 1;
            double progress = 0;
            for (int move = state * states.movesEach; move < infection; move++) {
                progress += moves[move];
            }
            leaving[state] = (progress - slowest) + moves[infection];
            fastest = Math.max(fastest, leaving[state]);
        }
        return fastest;
    }

    /** Returns, for each state, the probability that no case is left after one short step. */
    private double[] allRecoverInStep(double fastest, double slowest) {
        double[] inFull = leaving.clone();
        for (int state = 0; state < states.count; state++) {
            inFull[state] += slowest;
        }
        return NightSeries.allRecoverProbabilities(states, moves, inFull, fastest + slowest);
    }

    /**
     * Squares the matrix in place. The diagonal is computed afresh, since its relative error would double each time.
     */
    private void square() {
        int[] column = pattern.column;
        double[] row = new double[states.count];
        for (int state = states.count - 1; state >= 0; state--) {
            for (int firstLeg = pattern.rowStart[state]; firstLeg < pattern.rowStart[state + 1]; firstLeg++) {
                double chance = entries[firstLeg];
                if (chance > 0) {
                    int via = column[firstLeg];
                    for (int secondLeg = pattern.rowStart[via], end = pattern.rowStart[via + 1];
                            secondLeg < end;
                            secondLeg++) {
                        row[column[secondLeg]] += chance * entries[secondLeg];
                    }
                }
            }
            row[state] = FastMath.exp(-leaving[state]);
            for (int entry = pattern.rowStart[state]; entry < pattern.rowStart[state + 1]; entry++) {
                entries[entry] = row[column[entry]];
                row[column[entry]] = 0;
            }
        }
    }

    /**
     * Handles an infinite household rate. Each state takes the row of the state in which its susceptibles are cases
     * too, whose columns are the first of its own.
     */
    private void infectEverybodyAtOnce(double @Nullable [] cleared) {
        for (int state = states.state(1, 1); state < states.count; state++) {
            int everybody = states.state(states.groupOf[state] + states.susceptibleOf[state], 0);
            int from = pattern.rowStart[everybody];
            for (int entry = pattern.rowStart[state]; entry < pattern.rowStart[state + 1]; entry++, from++) {
                entries[entry] = from <= pattern.diagonal(everybody) ? entries[from] : 0;
            }
            oneMinusDiagonal[state] = 1;
            if (cleared != null) {
                cleared[state] = cleared[everybody];
            }
        }
    }

    private static void scale(double[] values, double factor) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= factor;
        }
    }
}
