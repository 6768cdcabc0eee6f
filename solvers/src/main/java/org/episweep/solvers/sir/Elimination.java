package org.episweep.solvers.sir;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.episweep.solvers.numerics.Cancellation;

/**
 * Factorises −Q − shift, where Q is the generator on the {@link InfectedStates}, by taking states out of the chain one
 * at a time and passing their rates on.
 *
 * <p>Without a shift, each pivot is the sum of the rates that leave the state, as in the method of Grassmann, Taksar
 * and Heyman. Nothing is subtracted, so a rate of extinction of 1e-200 keeps its digits.
 */
final class Elimination {
    private static final double SMALLEST_PIVOT = 1e-280;
    private static final int ABSENT = -1;

    private final InfectedStates chain;
    private final double shift;
    private final List<Front> fronts = new ArrayList<>();
    private final int[] placeOf;
    private boolean pastRange;
    private boolean overshot;

    Elimination(InfectedStates chain, Dissection order, double shift) {
        this.chain = chain;
        this.shift = shift;
        placeOf = new int[chain.numbers()];
        Arrays.fill(placeOf, ABSENT);
        eliminate(order);
    }

    /** Whether the shift is past the slowest rate of decay. There is then nothing to solve with. */
    boolean overshot() {
        return overshot;
    }

    /** Whether extinction is too rare for a double. Solutions then have the right shape, but are too small. */
    boolean pastRange() {
        return pastRange;
    }

    /** Multiplies in place by the inverse: a column on its right, or if transposed a row on its left. */
    void solve(double[] values, boolean transposed) {
        Cancellation.check();
        fronts.forEach(front -> front.forward(values, transposed));
        for (int index = fronts.size() - 1; index >= 0; index--) {
            fronts.get(index).backward(values, transposed);
        }
    }

    /** Returns the rates among the part's states, with extinction as a last column. Those around it still count. */
    private double[][] eliminate(Dissection part) {
        List<double[][]> inner = new ArrayList<>();
        part.parts().forEach(each -> inner.add(eliminate(each)));
        if (overshot) {
            return new double[0][];
        }
        int[] states = part.states().stream().mapToInt(Integer::intValue).toArray();
        double[][] rates = new double[states.length][];
        for (int place = 0; place < states.length; place++) {
            placeOf[states[place]] = place;
            rates[place] = new double[states.length + 1];
        }
        for (int index = 0; index < inner.size(); index++) {
            addPassedOn(rates, part.parts().get(index), inner.get(index));
        }
        for (int place = 0; place < part.own(); place++) {
            addEvents(rates, states[place], part.own());
        }
        for (int state : states) {
            placeOf[state] = ABSENT;
        }
        double[] pivots = new double[part.own()];
        for (int place = 0; place < pivots.length && !overshot; place++) {
            Cancellation.check();
            pivots[place] = pivot(rates[place], place, states[place]);
            passOn(rates, place, pivots[place]);
        }
        fronts.add(new Front(states, pivots, rates));
        return rates;
    }

    private void addPassedOn(double[][] rates, Dissection part, double[][] passed) {
        int[] places = new int[passed.length + 1];
        for (int place = part.own(); place < passed.length; place++) {
            places[place] = placeOf[part.states().get(place)];
        }
        places[passed.length] = rates.length;
        for (int from = part.own(); from < passed.length; from++) {
            double[] row = rates[places[from]];
            for (int to = part.own(); to < places.length; to++) {
                row[places[to]] += passed[from][to];
            }
        }
    }

    /** Adds the events out of a state, and those into it from around. The rest went with states eliminated earlier. */
    private void addEvents(double[][] rates, int state, int own) {
        int place = placeOf[state];
        rates[place][rates.length] += chain.extinctionRate(state);
        for (int event = 0; event < InfectedStates.EVENTS.length; event++) {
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

    private int neighbour(int state, int event, int direction) {
        int susceptible = chain.susceptible(state) + direction * InfectedStates.EVENTS[event][0];
        int infected = chain.infected(state) + direction * InfectedStates.EVENTS[event][1];
        return chain.exists(susceptible, infected) ? chain.number(susceptible, infected) : ABSENT;
    }

    private double pivot(double[] row, int place, int state) {
        if (shift > 0) {
            double pivot = (chain.totalRate(state) - shift) - row[place];
            overshot = !(pivot > 0);
            return pivot;
        }
        double leaving = 0;
        for (int later = place + 1; later < row.length; later++) {
            leaving += row[later];
        }
        pastRange |= leaving < SMALLEST_PIVOT;
        return Math.max(leaving, SMALLEST_PIVOT);
    }

    private static void passOn(double[][] rates, int place, double pivot) {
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
