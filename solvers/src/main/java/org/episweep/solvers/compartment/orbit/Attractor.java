package org.episweep.solvers.compartment.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.ode.Dynamics;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.numerics.ode.Integrator;
import org.episweep.solvers.numerics.ode.Timeline;

/**
 * What a model's equations tend to from {@code initial}: a cycle, an equilibrium, or a run that does not repeat. A
 * tally that grows for ever, such as of deaths, is left out of the search, and starts from 0 with the cycle.
 */
public final class Attractor {
    /** How many periods of a run that does not repeat are shown. */
    private static final int SHOWN_PERIODS = 200;

    private final BoundModel bound;
    private final Timeline cycle;
    private final boolean forced;
    private final AttractorSearch search;
    private final Optional<Orbit> orbit;
    private final double[] start;

    private Attractor(BoundModel bound, Timeline cycle, int[] frozen, int mostPeriods) {
        this.bound = bound;
        this.cycle = cycle;
        forced = isForced(bound, cycle);
        Dynamics dynamics = Dynamics.of(bound, frozen);
        search = new AttractorSearch(dynamics, cycle, forced, firstPeriodStart(dynamics, cycle));
        orbit = search.find(mostPeriods, false);
        start = orbit.map(Orbit::start).orElseGet(search.run()::state);
    }

    /** Finds the attractor, looking for cycles of up to so many periods. */
    public static Attractor of(BoundModel bound, int mostPeriods) {
        Timeline cycle = bound.cycle();
        int[] tallies = bound.model().derived().tallyCells();
        Attractor found = new Attractor(bound, cycle, tallies, mostPeriods);
        if (tallies.length == 0 || found.orbit.isEmpty()) {
            return found;
        }
        // A tally that stops growing, as the recovered do after an epidemic, keeps its value and so joins the search.
        Integrator run = found.integratorAtStart();
        run.integrate(cycle.repeated(found.periods()));
        double[] end = run.state();
        int[] growing = Arrays.stream(tallies).filter(cell -> end[cell] > 0).toArray();
        return growing.length == tallies.length ? found : new Attractor(bound, cycle, growing, mostPeriods);
    }

    /** Whether a cycle was found. An equilibrium counts as a cycle of one period. */
    public boolean isCycle() {
        return orbit.isPresent();
    }

    /** The number of periods in the cycle or, if there is no cycle, the number that are shown. */
    public int periods() {
        return orbit.map(found -> found.map().periods).orElse(SHOWN_PERIODS);
    }

    public double period() {
        return cycle.length();
    }

    /** The count in each cell at the start of a period, after any events then. */
    public double[] start() {
        return start.clone();
    }

    /** The cells at the start of each period of the cycle. There are none if there is no cycle. */
    List<double[]> periodStarts() {
        List<double[]> states = new ArrayList<>();
        for (int i = 0; isCycle() && i < periods(); i++) {
            states.add(i == 0 ? start : orbit.orElseThrow().map().over(1).apply(states.get(i - 1)));
        }
        return states;
    }

    /** Whether the rates or the events change within a period. */
    static boolean isForced(BoundModel bound, Timeline cycle) {
        return bound.period().isPresent() && (!bound.model().forcing().isAbsent() || cycle.hasMarks());
    }

    /** The modulus of the cycle's largest Floquet multiplier, or nothing if there is no cycle. */
    public OptionalDouble largestMultiplier() {
        return orbit.stream().mapToDouble(Orbit::largestMultiplier).findAny();
    }

    /** Returns the least, the most and the mean of each cell over the cycle or, if there is none, over a long run. */
    public OrbitRanges ranges() {
        OrbitRanges ranges = new OrbitRanges(bound.model(), isCycle() ? integratorAtStart() : search.run());
        double further = isCycle() ? 0 : Math.floor(search.periodsRun() / 4);
        for (long i = 0; i < periods() + (forced ? further : 0); i++) {
            ranges.integrate(cycle);
        }
        if (!forced && further > 0) {
            ranges.integrate(new Timeline(new double[] {0, further * cycle.length()}));
        }
        return ranges;
    }

    /** Returns an integrator at the start of the cycle, with no cell held constant. */
    private Integrator integratorAtStart() {
        return new PeriodMap(Dynamics.of(bound, new int[0]), cycle).integrator(start);
    }

    /** Returns the cells when a period first begins, at or after the model's start. */
    static double[] firstPeriodStart(Dynamics dynamics, Timeline cycle) {
        BoundModel bound = dynamics.bound();
        double[] state = bound.initial(bound.start());
        double phase = isForced(bound, cycle) ? Operator.mod(bound.start(), cycle.length()) : 0;
        if (phase == 0) {
            if (cycle.mark(cycle.pieces()) >= 0) {
                dynamics.jump(cycle.mark(cycle.pieces()), state);
            }
            return state;
        }
        Integrator run = new PeriodMap(dynamics, cycle).integrator(state);
        run.integrate(cycle.from(phase));
        return run.state();
    }
}
