package org.episweep.solvers.sir;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.episweep.solvers.numerics.Cancellation;

/**
 * An LU factorisation of −Q − shift, where Q is the generator on the {@link InfectedStates}. States are taken out of
 * the chain one at a time, and their rates are passed on to the states that remain.
 *
 * <p>Without a shift, each pivot is the sum of the rates that leave the state, as in the method of Grassmann, Taksar
 * and Heyman (1985). Nothing is subtracted, so a rate of extinction of 1e-200 keeps its digits, which it would not in a
 * library's LU.
 */
final class StateElimination {
    /** A smaller pivot is raised to this, so that solutions do not overflow. */
    private static final double SMALLEST_PIVOT = 1e-280;

    private static final int ABSENT = -1;
    private static final InfectedStates.Event[] EVENTS = InfectedStates.Event.values();

    private final InfectedStates chain;
    private final double shift;
    private final List<FrontalFactors> fronts = new ArrayList<>();
    /** For each state, its row in the dense matrix that is being assembled, or {@link #ABSENT}. */
    private final int[] placeOf;

    private boolean pivotUnderflowed;
    private boolean shiftTooLarge;

    StateElimination(InfectedStates chain, NestedDissection order, double shift) {
        this.chain = chain;
        this.shift = shift;
        placeOf = new int[chain.arrayLength()];
        Arrays.fill(placeOf, ABSENT);
        eliminateRegion(order);
    }

    /**
     * Returns whether the shift is past the slowest rate of decay. The factorisation is then incomplete and unusable.
     */
    boolean shiftTooLarge() {
        return shiftTooLarge;
    }

    /** Returns whether extinction is too rare for a double. Solutions then have the right shape, but are too small. */
    boolean pivotUnderflowed() {
        return pivotUnderflowed;
    }

    /**
     * Replaces the values by the inverse matrix times them. If {@code transposed}, they are a row vector on its left.
     */
    void solve(double[] values, boolean transposed) {
        Cancellation.check();
        fronts.forEach(front -> front.substituteForward(values, transposed));
        for (int index = fronts.size() - 1; index >= 0; index--) {
            fronts.get(index).substituteBack(values, transposed);
        }
    }

    /**
     * Eliminates a region's states, after those of its parts. Returns the dense matrix of rates among the region's
     * listed states, with extinction as the last column. The caller adds its block for the boundary to its own matrix.
     */
    private double[][] eliminateRegion(NestedDissection part) {
        List<double[][]> inner = new ArrayList<>();
        part.parts().forEach(each -> inner.add(eliminateRegion(each)));
        if (shiftTooLarge) {
            return new double[0][];
        }
        int[] states = part.states().stream().mapToInt(Integer::intValue).toArray();
        double[][] rates = new double[states.length][];
        for (int place = 0; place < states.length; place++) {
            placeOf[states[place]] = place;
            rates[place] = new double[states.length + 1];
        }
        for (int index = 0; index < inner.size(); index++) {
            addBoundaryRates(rates, part.parts().get(index), inner.get(index));
        }
        for (int place = 0; place < part.eliminatedCount(); place++) {
            addEvents(rates, states[place], part.eliminatedCount());
        }
        for (int state : states) {
            placeOf[state] = ABSENT;
        }
        double[] pivots = new double[part.eliminatedCount()];
        for (int place = 0; place < pivots.length && !shiftTooLarge; place++) {
            Cancellation.check();
            pivots[place] = pivot(rates[place], place, states[place]);
            eliminateState(rates, place, pivots[place]);
        }
        fronts.add(new FrontalFactors(states, pivots, rates));
        return rates;
    }

    /** Adds to a matrix the rates among a part's boundary states that eliminating that part has produced. */
    private void addBoundaryRates(double[][] rates, NestedDissection part, double[][] passed) {
        int[] places = new int[passed.length + 1];
        for (int place = part.eliminatedCount(); place < passed.length; place++) {
            places[place] = placeOf[part.states().get(place)];
        }
        places[passed.length] = rates.length;
        for (int from = part.eliminatedCount(); from < passed.length; from++) {
            double[] row = rates[places[from]];
            for (int to = part.eliminatedCount(); to < places.length; to++) {
                row[places[to]] += passed[from][to];
            }
        }
    }

    /**
     * Adds the chain's own rates out of a state, and into it from the boundary. Rates to and from states that were
     * eliminated earlier have been added with those states.
     */
    private void addEvents(double[][] rates, int state, int own) {
        int place = placeOf[state];
        rates[place][rates.length] += chain.extinctionRate(state);
        for (InfectedStates.Event event : EVENTS) {
            int after = neighbour(state, event, 1);
            if (after != ABSENT && placeOf[after] != ABSENT) {
                rates[place][placeOf[after]] += chain.rate(state, event);
            }
            int before = neighbour(state, event, -1);
            if (before != ABSENT && placeOf[before] >= own) {
                rates[placeOf[before]][place] += chain.rate(before, event);
            }
        }
    }

    /**
     * Returns the state after an event for a direction of 1, or before it for −1, or {@link #ABSENT} if there is none.
     */
    private int neighbour(int state, InfectedStates.Event event, int direction) {
        int susceptible = chain.susceptible(state) + direction * event.susceptibleChange;
        int infected = chain.infected(state) + direction * event.infectedChange;
        return chain.exists(susceptible, infected) ? chain.number(susceptible, infected) : ABSENT;
    }

    /** Returns the pivot of a state, and notes whether it is too small or, under a shift, not positive. */
    private double pivot(double[] row, int place, int state) {
        if (shift > 0) {
            double pivot = (chain.totalRate(state) - shift) - row[place];
            shiftTooLarge = !(pivot > 0);
            return pivot;
        }
        double leaving = 0;
        for (int later = place + 1; later < row.length; later++) {
            leaving += row[later];
        }
        pivotUnderflowed |= leaving < SMALLEST_PIVOT;
        return Math.max(leaving, SMALLEST_PIVOT);
    }

    /** Eliminates one state: every later state's rate into it is shared among its own destinations. */
    private static void eliminateState(double[][] rates, int place, double pivot) {
        double[] onward = rates[place];
        for (int from = place + 1; from < rates.length; from++) {
            double[] row = rates[from];
            double share = row[place] / pivot;
            if (share > 0) {
                for (int to = place + 1; to < row.length; to++) {
                    row[to] += share * onward[to];
                }
            }
        }
    }
}
