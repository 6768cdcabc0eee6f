package org.episweep.solvers.compartment.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.episweep.solvers.compartment.model.ode.Dynamics;
import org.episweep.solvers.numerics.ode.Integrator;
import org.episweep.solvers.numerics.ode.Timeline;
import org.hipparchus.util.FastMath;

/**
 * Finds a strongly attracting cycle by running until the state repeats, which is then several times quicker than Newton's method with
 * its check of stability. It gives up as soon as it sees that the run closes in too slowly.
 */
final class Relaxation {
    /** The integrator's relative error in one step. */
    private static final double TOLERANCE = 1e-9;

    /** The relative distance from the cycle to reach, which is a tenth of what a trajectory is good to. */
    private static final double DISTANCE = 1e-7;

    /** So many periods cost about as much as Newton's method. */
    private static final int MAX_PERIODS = 120;

    /** The rate of convergence is judged only after this many periods. */
    private static final int PERIODS_BEFORE_JUDGING = 24;

    /** A state that returns this close in fewer periods may be on a shorter cycle, about which the run only spirals. */
    private static final double MAYBE_SHORTER = 1e-3;

    private final PeriodMap map;

    /** The state at the start of each period so far. */
    private final List<double[]> states = new ArrayList<>();

    private Relaxation(PeriodMap map) {
        this.map = map;
    }

    /** Returns the state at the start of each period of the cycle that a state leads to, or none if it was not reached. */
    static List<double[]> toCycle(Dynamics dynamics, Timeline cycle, double[] initial, int mostPeriods) {
        Relaxation relaxation = new Relaxation(new PeriodMap(dynamics, cycle));
        List<double[]> states = relaxation.states;
        Arrays.setAll(initial, cell -> dynamics.isFrozen(cell) ? 0 : initial[cell]);
        Integrator run = new Integrator(dynamics, initial, TOLERANCE);
        states.add(initial);
        while (states.size() <= MAX_PERIODS) {
            run.integrate(cycle);
            states.add(run.state());
            double soonest = Double.POSITIVE_INFINITY;
            for (int periods = 1; periods <= mostPeriods && 3 * periods < states.size(); periods++) {
                double left = relaxation.periodsLeft(periods);
                if (left <= 0) {
                    return states.subList(states.size() - periods, states.size());
                }
                soonest = Math.min(soonest, left);
            }
            if (states.size() > PERIODS_BEFORE_JUDGING && states.size() + soonest > MAX_PERIODS) {
                break;
            }
        }
        return List.of();
    }

    /** How many more periods the run needs to reach a cycle of this length, if its last three moves go on shrinking geometrically. */
    private double periodsLeft(int periods) {
        double latest = moved(periods, 0);
        if (IntStream.range(1, periods).anyMatch(fewer -> periods % fewer == 0 && moved(fewer, 0) < MAYBE_SHORTER)) {
            return Double.POSITIVE_INFINITY;
        }
        // A spiral's moves shrink unevenly, so the ratio is taken over two of them, and the larger estimate of the move
        // is used.
        double ratio = Math.sqrt(latest / moved(periods, 2 * periods));
        double distance = Math.max(latest, ratio * moved(periods, periods)) * Math.max(1, ratio / (1 - ratio));
        return ratio < 1 ? periods * FastMath.log(DISTANCE / distance) / FastMath.log(ratio) : Double.POSITIVE_INFINITY;
    }

    /** The relative distance that the run moved in so many periods, ending so many periods ago. */
    private double moved(int periods, int ago) {
        double[] later = states.get(states.size() - 1 - ago);
        double[] earlier = states.get(states.size() - 1 - ago - periods);
        return Math.max(map.distance(later, earlier), map.distance(earlier, later));
    }
}
