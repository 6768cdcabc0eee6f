package org.episweep.solvers.household.chain;

import org.episweep.solvers.numerics.Cancellation;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * What a stretch of time at home does to a household: Neal's U = exp(tG), by scaling and squaring.
 *
 * <p>The entries are stored divided by exp(−t × the slowest stage's rate), which no state decays more slowly than.
 * They therefore stay in range when a night is thousands of infectious periods long.
 */
public final class Night {
    /** Past so many infections per pair in a night or a stay in a stage, a double cannot tell it from infinity. */
    private static final double AS_GOOD_AS_INFINITE = 1e19;

    final HouseholdStates states;
    public final double[] entries;

    /** One minus each diagonal entry, without the cancellation. */
    public final double[] loss;

    /** The log of the factor that the entries lack. */
    double logScale;

    private final NightPattern pattern;
    private final double[] moves;
    private final double[] leaving;
    private double[] stageRates = {};
    private double[] householdRates = {};
    private double length;

    /** Room for a night, which is then {@link #set} as often as wanted. */
    public Night(HouseholdStates states) {
        this.states = states;
        pattern = states.pattern;
        entries = new double[pattern.column.length];
        loss = new double[states.count];
        moves = new double[states.destination.length];
        leaving = new double[states.count];
    }

    /** Takes by stage the rate of leaving it and that of infecting one housemate. */
    public Night set(double[] byStage, double[] atHome, double duration) {
        stageRates = byStage;
        householdRates = atHome;
        length = duration;
        compute(null);
        return this;
    }

    /** Computes the entries, and the chances of {@link #cleared()} if there is room for them. */
    private void compute(double @Nullable [] cleared) {
        double slowest = slowest(stageRates);
        logScale = -slowest * length;
        boolean instant =
                stageRates.length == 1 && householdRates[0] * length > AS_GOOD_AS_INFINITE * (1 + slowest * length);
        states.moveRates(stageRates, instant || length == 0 ? new double[stageRates.length] : householdRates, moves);
        double fastest = sumByState(slowest);
        int squarings = Math.max(0, Math.getExponent((fastest + slowest) * length / NightSeries.LONGEST_STEP) + 1);
        double step = Math.scalb(length, -squarings);
        scale(moves, step);
        scale(leaving, step);

        NightSeries.exponential(pattern, moves, leaving, fastest * step, entries);
        if (cleared != null) {
            System.arraycopy(clearedInStep(fastest * step, slowest * step), 0, cleared, 0, cleared.length);
        }
        for (int done = 0; done < squarings; done++) {
            Cancellation.check();
            if (cleared != null) {
                double[] later = apply(cleared, Math.scalb(-slowest * step, done));
                for (int state = 0; state < states.count; state++) {
                    cleared[state] += later[state];
                }
            }
            scale(leaving, 2);
            square();
        }
        for (int state = 0; state < states.count; state++) {
            loss[state] = leaving[state] > 0.5 ? 1 - diagonal(state) : -FastMath.expm1(-leaving[state]);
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

    /** The same household over another length of time. */
    Night lasting(double otherLength) {
        return new Night(states).set(stageRates, householdRates, otherLength);
    }

    /** For each state, the chance that no case is left by dawn. It costs as much as the night itself. */
    public double[] cleared() {
        double[] cleared = new double[states.count];
        compute(cleared);
        return cleared;
    }

    /** For each state at the start, the mean at dawn of a value that is 0 where no case is left. */
    public double[] meanOf(double[] atDawn) {
        return apply(atDawn, logScale);
    }

    /** A row of the stored matrix times a vector, leaving out the diagonal. */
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

    private double[] apply(double[] values, double logFactor) {
        double factor = FastMath.exp(logFactor);
        double[] product = new double[states.count];
        for (int state = 0; state < states.count; state++) {
            product[state] = factor * (belowDiagonal(state, values) + diagonal(state) * values[state]);
        }
        return product;
    }

    /** Fills in by how much each state is left faster than the slowest, and returns the most. */
    private double sumByState(double slowest) {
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

    private double[] clearedInStep(double fastest, double slowest) {
        double[] inFull = leaving.clone();
        for (int state = 0; state < states.count; state++) {
            inFull[state] += slowest;
        }
        return NightSeries.cleared(states, moves, inFull, fastest + slowest);
    }

    /** Squares in place. The diagonal is computed afresh, or its error would double each time. */
    private void square() {
        int[] column = pattern.column;
        double[] row = new double[states.count];
        for (int state = states.count - 1; state >= 0; state--) {
            for (int first = pattern.rowStart[state]; first < pattern.rowStart[state + 1]; first++) {
                double chance = entries[first];
                if (chance > 0) {
                    int via = column[first];
                    for (int second = pattern.rowStart[via], end = pattern.rowStart[via + 1]; second < end; second++) {
                        row[column[second]] += chance * entries[second];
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

    /** Gives each state the row of the one in which its susceptibles are cases too, which is the start of its own. */
    private void infectEverybodyAtOnce(double @Nullable [] cleared) {
        for (int state = states.state(1, 1); state < states.count; state++) {
            int everybody = states.state(states.groupOf[state] + states.susceptibleOf[state], 0);
            int from = pattern.rowStart[everybody];
            for (int entry = pattern.rowStart[state]; entry < pattern.rowStart[state + 1]; entry++, from++) {
                entries[entry] = from <= pattern.diagonal(everybody) ? entries[from] : 0;
            }
            loss[state] = 1;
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
