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
    private static final double TOLERANCE = 1e-12;

    final Dynamics dynamics;
    public final int periods;
    final Timeline span;
    private final Timeline cycle;
    private final Map<List<Integer>, Conservation> conserved;

    public PeriodMap(Dynamics dynamics, Timeline cycle) {
        this(dynamics, cycle, 1, new HashMap<>());
    }

    private PeriodMap(Dynamics dynamics, Timeline cycle, int periods, Map<List<Integer>, Conservation> conserved) {
        this.dynamics = dynamics;
        this.cycle = cycle;
        this.periods = periods;
        this.conserved = conserved;
        span = cycle.repeated(periods);
    }

    /** The largest relative difference between two states, over the compartments that are occupied in the first. */
    double distance(double[] state, double[] other) {
        double[] sizes = dynamics.sizes(state);
        double largest = 0;
        for (int i = 0; i < state.length; i++) {
            largest = state[i] > 0 ? Math.max(largest, Math.abs(other[i] - state[i]) / sizes[i]) : largest;
        }
        return largest;
    }

    static int[] occupied(double[] state) {
        return IntStream.range(0, state.length).filter(i -> state[i] > 0).toArray();
    }

    /** The map over another number of periods. */
    PeriodMap over(int count) {
        return new PeriodMap(dynamics, cycle, count, conserved);
    }

    public Integrator integrator(double[] start) {
        return new Integrator(dynamics, start, TOLERANCE);
    }

    double[] apply(double[] start) {
        Integrator integrator = integrator(start);
        integrator.cross(span);
        return integrator.state();
    }

    public Orbit from(double[] start) {
        Integrator integrator = integrator(start);
        Curve curve = new Curve(integrator, span);
        return new Orbit(this, start, integrator.state(), curve);
    }

    Conservation conservation(int[] active, double population) {
        return conserved.computeIfAbsent(
                Arrays.stream(active).boxed().toList(), key -> new Conservation(dynamics, cycle, active, population));
    }
}
