package org.episweep.solvers.compartment.invasion;

import java.util.Optional;
import org.episweep.solvers.numerics.linear.BandedRows;
import org.episweep.solvers.numerics.linear.Sparsity;

/**
 * R0 and the growth rate of a constant F and V, by following generations of cases until their mix settles. It needs no
 * elimination, so it is the quickest way where a case never returns to a type and groups mix well. The bounds of Collatz
 * and Wielandt show the error, and where they do not close the result is NaN.
 */
final class Generations {
    private static final int MAX_GENERATIONS = 120;
    private static final double TOLERANCE = 2e-9;

    private final int size;
    private final double[] leaving;

    /** The moves between types, each after all those into its source. */
    private final int[] sources;

    private final int[] targets;
    private final double[] moving;
    private int moves;

    private final BandedRows infecting;
    private final double[] infectivity;
    private double[] cases;
    private double[] next;
    private final double[] time;
    private final double[] stay;
    private final double[] spare;

    private Generations(Sparsity sparsity, double[] sample) {
        size = sparsity.size();
        int entries = sparsity.entries();
        leaving = new double[size];
        infectivity = new double[size];
        infecting = new BandedRows(sparsity, sample);
        sources = new int[entries];
        targets = new int[entries];
        moving = new double[entries];
        for (int entry = 0; entry < entries; entry++) {
            int row = sparsity.row(entry);
            int column = sparsity.column(entry);
            infectivity[column] += sample[entry];
            if (row == column) {
                leaving[row] += sample[entries + entry];
            } else if (sample[entries + entry] != 0) {
                sources[moves] = column;
                targets[moves] = row;
                moving[moves++] = -sample[entries + entry];
            }
        }
        cases = new double[size];
        next = new double[size];
        time = new double[size];
        stay = new double[size];
        spare = new double[size];
        for (int type : infecting.rows()) {
            cases[type] = 1;
        }
    }

    /** For a sample of F and then V, unless a case can return to a type or never leave one. */
    static Optional<Generations> of(Sparsity sparsity, double[] sample) {
        Generations found = new Generations(sparsity, sample);
        return found.sortMoves() && found.slowest() > 0 ? Optional.of(found) : Optional.empty();
    }

    double r0() {
        discount(0);
        for (int generation = 0; generation < MAX_GENERATIONS; generation++) {
            double total = advance();
            double low = Double.POSITIVE_INFINITY;
            double high = 0;
            if (generation % 4 == 3) {
                for (int i : infecting.rows()) {
                    double ratio = next[i] / cases[i];
                    low = ratio >= low ? low : ratio;
                    high = ratio <= high ? high : ratio;
                    if (!(cases[i] > 1e-200)) {
                        return Double.NaN;
                    }
                }
            }
            turn(total);
            if (low <= high && high - low <= TOLERANCE * low) {
                return (low + high) / 2;
            }
        }
        return Double.NaN;
    }

    /** The rate r at which generations, discounted by it, stay the same size. It starts from the mix that {@link #r0} left. */
    double growthRate(double rounding) {
        double floor = -slowest();
        double rate = 0;
        for (int generation = 0; generation < MAX_GENERATIONS; generation++) {
            discount(rate);
            double total = advance();
            double low = 0;
            double high = 0;
            for (int i = 0; generation % 4 == 3 && i < size; i++) {
                double excess = (next[i] - cases[i]) / time[i];
                low = excess >= low ? low : excess;
                high = excess <= high ? high : excess;
                if (!(time[i] > 1e-200 && Double.isFinite(excess))) {
                    return Double.NaN;
                }
            }
            if (generation % 4 == 3 && high - low <= TOLERANCE * Math.abs(rate) + rounding) {
                return rate + (low + high) / 2;
            }
            // Newton's step, whose slope is the mean time between generations. The cases add up to 1.
            follow(time, spare);
            double weighted = 0;
            for (int i = 0; i < size; i++) {
                weighted += infectivity[i] * spare[i];
            }
            rate = Math.max((rate + floor) / 2, rate + (total - 1) * total / weighted / Math.sqrt(total));
            turn(total);
        }
        return Double.NaN;
    }

    private double slowest() {
        double least = Double.POSITIVE_INFINITY;
        for (double rate : leaving) {
            least = Math.min(least, rate);
        }
        return least;
    }

    private void discount(double rate) {
        for (int i = 0; i < size; i++) {
            stay[i] = 1 / (leaving[i] + rate);
        }
    }

    /** The time that some new cases spend as each type. */
    private void follow(double[] arrivals, double[] spent) {
        for (int i = 0; i < size; i++) {
            spent[i] = arrivals[i] * stay[i];
        }
        for (int move = 0; move < moves; move++) {
            spent[targets[move]] += moving[move] * spent[sources[move]] * stay[targets[move]];
        }
    }

    /** Finds the next generation, and returns its size. */
    private double advance() {
        follow(cases, time);
        return infecting.times(time, next);
    }

    private void turn(double total) {
        double[] old = cases;
        cases = next;
        next = old;
        double scale = 1 / total;
        for (int type : infecting.rows()) {
            cases[type] *= scale;
        }
    }

    /** Says whether there is such an order, of moves whose rates are all positive. */
    private boolean sortMoves() {
        int[] waiting = new int[size];
        for (int move = 0; move < moves; move++) {
            waiting[targets[move]]++;
        }
        int sorted = 0;
        for (int before = -1; sorted > before; ) {
            before = sorted;
            for (int move = sorted; move < moves; move++) {
                if (waiting[sources[move]] == 0 && moving[move] > 0) {
                    int source = sources[move];
                    int target = targets[move];
                    double rate = moving[move];
                    sources[move] = sources[sorted];
                    targets[move] = targets[sorted];
                    moving[move] = moving[sorted];
                    sources[sorted] = source;
                    targets[sorted] = target;
                    moving[sorted++] = rate;
                    waiting[target]--;
                }
            }
        }
        return sorted == moves;
    }
}
