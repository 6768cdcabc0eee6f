package org.episweep.solvers.compartment.orbit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.episweep.solvers.compartment.model.ode.Dynamics;
import org.episweep.solvers.numerics.ode.Curve;
import org.episweep.solvers.numerics.ode.Integrator;
import org.episweep.solvers.numerics.ode.Timeline;

/** Carries a state through a whole number of periods: the Poincare map, whose fixed points are the periodic orbits. */
public final class PeriodMap {
    /** The integrator's relative error in one step. */
    private static final double TOLERANCE = 1e-12;

    final Dynamics dynamics;
    public final int periods;
    final Timeline span;
    private final Timeline cycle;
    private final Map<List<Integer>, ConservedTotals> conserved;

    public PeriodMap(Dynamics dynamics, Timeline cycle) {
        this(dynamics, cycle, 1, new HashMap<>());
    }

    private PeriodMap(Dynamics dynamics, Timeline cycle, int periods, Map<List<Integer>, ConservedTotals> conserved) {
        this.dynamics = dynamics;
        this.cycle = cycle;
        this.periods = periods;
        this.conserved = conserved;
        span = cycle.repeated(periods);
    }

    /** The largest relative difference between two states, over the cells that are occupied in the first. */
    double distance(double[] state, double[] other) {
        double[] sizes = dynamics.sizes(state);
        double largest = 0;
        for (int i = 0; i < state.length; i++) {
            largest = state[i] > 0 ? Math.max(largest, Math.abs(other[i] - state[i]) / sizes[i]) : largest;
        }
        return largest;
    }

    /** Returns the ascending cells that hold anybody. */
    static int[] occupied(double[] state) {
        return IntStream.range(0, state.length).filter(i -> state[i] > 0).toArray();
    }

    /** Returns the map over another number of periods. */
    PeriodMap over(int count) {
        return new PeriodMap(dynamics, cycle, count, conserved);
    }

    /** Returns an integrator that starts from a state, with this map's tolerance. */
    public Integrator integrator(double[] start) {
        return new Integrator(dynamics, start, TOLERANCE);
    }

    /** Returns the state that a start leads to after this map's periods. */
    double[] apply(double[] start) {
        Integrator integrator = integrator(start);
        integrator.integrate(span);
        return integrator.state();
    }

    /** Returns the whole solution from a start over this map's periods. */
    public Orbit from(double[] start) {
        Integrator integrator = integrator(start);
        Curve curve = new Curve(integrator, span);
        return new Orbit(this, start, integrator.state(), curve);
    }

    /**
     * Returns the totals that are conserved while only these cells are occupied. They are found once for each set of
     * cells.
     */
    ConservedTotals conservation(int[] active, double population) {
        return conserved.computeIfAbsent(
                Arrays.stream(active).boxed().toList(),
                key -> new ConservedTotals(dynamics, cycle, active, population));
    }
}
