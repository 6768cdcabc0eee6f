package org.episweep.solvers.compartment.invasion;

import java.util.Optional;
import org.episweep.solvers.numerics.linear.BandedRows;
import org.episweep.solvers.numerics.linear.Sparsity;

/**
 * Finds R0 and the growth rate for a constant F and V by power iteration, which follows generations of cases until
 * their mix of types settles.
 *
 * <p>It needs no elimination, so it is the quickest way where a case never returns to a type and groups mix well. The
 * bounds of Collatz (1942) and Wielandt (1950) show the error. Where they do not close, the result is NaN.
 */
final class PowerIteration {
    private static final int MAX_GENERATIONS = 120;
    /** The relative width at which the bounds count as closed. */
    private static final double TOLERANCE = 2e-9;

    /** A type with less than this is near underflow, which would make the bounds unreliable. */
    private static final double SMALLEST_ENTRY = 1e-200;

    /** The bounds cost a division for each type, so they are computed once in this many generations. */
    private static final int CHECK_EVERY = 4;

    private final int size;
    /** For each type, the rate at which a case leaves it, which is the diagonal of V. */
    private final double[] exitRates;

    /**
     * Move k goes from type {@code sources[k]} to {@code targets[k]}. It is listed after all the moves into its source.
     */
    private final int[] sources;

    private final int[] targets;
    private final double[] moveRates;
    private int moves;

    /** The matrix F. */
    private final BandedRows infecting;
    /** For each type, the rate at which one case causes new ones, which is a column sum of F. */
    private final double[] infectivity;

    private double[] cases;
    private double[] next;
    /** The discounted time that the current generation spends in each type. */
    private final double[] timeSpent;
    /** The discounted length of one stay in each type. */
    private final double[] meanStay;

    private final double[] work;

    private PowerIteration(Sparsity sparsity, double[] sample) {
        size = sparsity.size();
        int entries = sparsity.entries();
        exitRates = new double[size];
        infectivity = new double[size];
        infecting = new BandedRows(sparsity, sample);
        sources = new int[entries];
        targets = new int[entries];
        moveRates = new double[entries];
        for (int entry = 0; entry < entries; entry++) {
            int row = sparsity.row(entry);
            int column = sparsity.column(entry);
            infectivity[column] += sample[entry];
            if (row == column) {
                exitRates[row] += sample[entries + entry];
            } else if (sample[entries + entry] != 0) {
                sources[moves] = column;
                targets[moves] = row;
                moveRates[moves++] = -sample[entries + entry];
            }
        }
        cases = new double[size];
        next = new double[size];
        timeSpent = new double[size];
        meanStay = new double[size];
        work = new double[size];
        for (int type : infecting.rows()) {
            cases[type] = 1;
        }
    }

    /**
     * Prepares the iteration for a sample of F and V, or returns nothing if a case can return to a type or never leave
     * one.
     */
    static Optional<PowerIteration> of(Sparsity sparsity, double[] sample) {
        PowerIteration found = new PowerIteration(sparsity, sample);
        return found.sortMoves() && found.slowestExitRate() > 0 ? Optional.of(found) : Optional.empty();
    }

    /** Returns the spectral radius of F V^-1, or NaN if the iteration does not converge. */
    double r0() {
        setDiscountRate(0);
        for (int generation = 0; generation < MAX_GENERATIONS; generation++) {
            double total = nextGeneration();
            double low = Double.POSITIVE_INFINITY;
            double high = 0;
            if (generation % CHECK_EVERY == CHECK_EVERY - 1) {
                for (int i : infecting.rows()) {
                    double ratio = next[i] / cases[i];
                    low = ratio >= low ? low : ratio;
                    high = ratio <= high ? high : ratio;
                    if (!(cases[i] > SMALLEST_ENTRY)) {
                        return Double.NaN;
                    }
                }
            }
            adoptNextGeneration(total);
            if (low <= high && high - low <= TOLERANCE * low) {
                return (low + high) / 2;
            }
        }
        return Double.NaN;
    }

    /**
     * Returns the growth rate r, or NaN. It is the rate at which generations, discounted by exp(-r t), stay the same
     * size, as in the Euler-Lotka equation. Call {@link #r0} first, since this starts from the mix of types that it
     * left.
     */
    double growthRate(double rounding) {
        double floor = -slowestExitRate();
        double rate = 0;
        for (int generation = 0; generation < MAX_GENERATIONS; generation++) {
            setDiscountRate(rate);
            double total = nextGeneration();
            double low = 0;
            double high = 0;
            for (int i = 0; generation % CHECK_EVERY == CHECK_EVERY - 1 && i < size; i++) {
                double excess = (next[i] - cases[i]) / timeSpent[i];
                low = excess >= low ? low : excess;
                high = excess <= high ? high : excess;
                if (!(timeSpent[i] > SMALLEST_ENTRY && Double.isFinite(excess))) {
                    return Double.NaN;
                }
            }
            if (generation % CHECK_EVERY == CHECK_EVERY - 1 && high - low <= TOLERANCE * Math.abs(rate) + rounding) {
                return rate + (low + high) / 2;
            }
            // Newton's step, whose slope is the mean time between generations. The cases add up to 1.
            timeSpentByType(timeSpent, work);
            double weighted = 0;
            for (int i = 0; i < size; i++) {
                weighted += infectivity[i] * work[i];
            }
            rate = Math.max((rate + floor) / 2, rate + (total - 1) * total / weighted / Math.sqrt(total));
            adoptNextGeneration(total);
        }
        return Double.NaN;
    }

    /** The lowest rate at which a case leaves any type. */
    private double slowestExitRate() {
        double least = Double.POSITIVE_INFINITY;
        for (double rate : exitRates) {
            least = Math.min(least, rate);
        }
        return least;
    }

    /** Sets the discounted length of a stay in each type, for this rate of discount. */
    private void setDiscountRate(double rate) {
        for (int i = 0; i < size; i++) {
            meanStay[i] = 1 / (exitRates[i] + rate);
        }
    }

    /**
     * Puts in {@code spent} the discounted time that some new cases spend in each type, by solving (V + r) spent =
     * arrivals.
     */
    private void timeSpentByType(double[] arrivals, double[] spent) {
        for (int i = 0; i < size; i++) {
            spent[i] = arrivals[i] * meanStay[i];
        }
        for (int move = 0; move < moves; move++) {
            spent[targets[move]] += moveRates[move] * spent[sources[move]] * meanStay[targets[move]];
        }
    }

    /** Computes the next generation from the current one, and returns its size. */
    private double nextGeneration() {
        timeSpentByType(cases, timeSpent);
        return infecting.times(timeSpent, next);
    }

    /** Makes the next generation, whose size is given, the current one, scaled to add up to 1. */
    private void adoptNextGeneration(double total) {
        double[] old = cases;
        cases = next;
        next = old;
        double scale = 1 / total;
        for (int type : infecting.rows()) {
            cases[type] *= scale;
        }
    }

    /**
     * Sorts the moves so that each follows all those into its source. Returns false if they form a loop, or a rate is
     * not positive.
     */
    private boolean sortMoves() {
        int[] waiting = new int[size];
        for (int move = 0; move < moves; move++) {
            waiting[targets[move]]++;
        }
        int sorted = 0;
        for (int before = -1; sorted > before; ) {
            before = sorted;
            for (int move = sorted; move < moves; move++) {
                if (waiting[sources[move]] == 0 && moveRates[move] > 0) {
                    int source = sources[move];
                    int target = targets[move];
                    double rate = moveRates[move];
                    sources[move] = sources[sorted];
                    targets[move] = targets[sorted];
                    moveRates[move] = moveRates[sorted];
                    sources[sorted] = source;
                    targets[sorted] = target;
                    moveRates[sorted++] = rate;
                    waiting[target]--;
                }
            }
        }
        return sorted == moves;
    }
}
