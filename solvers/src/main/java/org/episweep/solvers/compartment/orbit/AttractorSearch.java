package org.episweep.solvers.compartment.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.ode.Dynamics;
import org.episweep.solvers.numerics.ode.Integrator;
import org.episweep.solvers.numerics.ode.Mesh;
import org.episweep.solvers.numerics.ode.Timeline;

/**
 * Finds the periodic orbit that a run tends to. Seasonal models often have several, so the run itself decides: Newton's
 * method only polishes an orbit that the run has already come close to, and that orbit must be stable.
 */
public final class AttractorSearch {
    /** A share of the population below which a compartment may be on its way to zero. */
    static final double VANISHING = 1e-12;

    private static final double TOLERANCE = 1e-10;
    private static final double CLOSE = 0.01;
    private static final double RECURRING = 4 * CLOSE;

    /** Once a large model's run recurs, a step may err by this share of what the run moves in a cycle. */
    private static final double SHARE_OF_GAP = 1e-5;

    private static final int LEG = 12;

    private static final int FEWEST_CYCLES = 1000;
    private static final long STEP_BUDGET = 300_000;
    private static final long MAX_STEPS = 4_000_000;

    /** The budgets are for models of up to this many cells, and shrink for larger ones. */
    private static final double BUDGETED_SIZE = 200;

    private final Model model;
    private final Timeline cycle;
    private final boolean forced;
    private final PeriodMap map;
    private final Integrator run;

    /** The states at the start of the latest periods, newest first. */
    private final List<double[]> recent = new ArrayList<>();

    private final BitSet everOccupied = new BitSet();
    private double cycles;

    /** With {@code forced} false, the rates do not change with time along this run. */
    public AttractorSearch(Dynamics dynamics, Timeline cycle, boolean forced, double[] initial) {
        model = dynamics.bound().model();
        this.cycle = forced ? cycle : new Timeline(new double[] {0, cycle.length()});
        this.forced = forced;
        map = new PeriodMap(dynamics.unchecked(), this.cycle);
        double[] start = IntStream.range(0, initial.length)
                .mapToDouble(cell -> dynamics.isFrozen(cell) ? 0 : initial[cell])
                .toArray();
        run = new Integrator(dynamics, start, TOLERANCE);
        noteOccupied(start);
    }

    /** The run, where the search has left it. */
    public Integrator run() {
        return run;
    }

    public double cyclesRun() {
        return cycles;
    }

    /**
     * Searches for a stable orbit of at most so many periods.
     *
     * @param unique whether there can be only one, so that the run need not come close to it
     */
    public Optional<Orbit> find(int mostPeriods, boolean unique) {
        int longest = forced ? mostPeriods : 1;
        run.cross(cycle, step -> noteOccupied(step.stateAt(step.end())));
        Optional<Orbit> found = Optional.empty();
        if (unique) {
            found = judge(map, run.state(), Double.POSITIVE_INFINITY).or(() -> drift(map, run.state()));
        }
        while (found.isEmpty() && hasBudget()) {
            // A Newton step costs about as much as three periods for each vector carried, so it is not tried more
            // often.
            approach(Math.max(3 * Math.min(model.size(), Mesh.MAX_CARRIED_WHOLE) + 3, Math.floor(cycles / 2)), longest);
            for (int periods = 1; periods <= longest && found.isEmpty(); periods++) {
                if (recurs(periods, RECURRING)) {
                    found = judge(map.over(periods), recent.get(0), CLOSE);
                }
            }
        }
        for (int periods = 1; periods <= longest && found.isEmpty(); periods++) {
            if (recurs(periods, CLOSE)) {
                found = drift(map.over(periods), recent.get(0));
            }
        }
        return found;
    }

    private boolean hasBudget() {
        double work = (double) run.steps() * Math.max(1, model.size() / BUDGETED_SIZE);
        return work < MAX_STEPS && cycles < 1e10 && (work < STEP_BUDGET || cycles < FEWEST_CYCLES);
    }

    /** Runs on. A run that is closing in on an orbit has made its choice, and needs few digits to finish. */
    private void approach(double count, int longest) {
        if (!forced || model.size() <= Mesh.MAX_CARRIED_WHOLE) {
            advance(count, longest);
            return;
        }
        for (double end = cycles + count; cycles < end; ) {
            double gap = IntStream.range(1, recent.size())
                    .mapToDouble(this::gap)
                    .min()
                    .orElse(1);
            run.loosen(gap <= RECURRING ? Math.max(1, SHARE_OF_GAP * gap / TOLERANCE) : 1);
            advance(Math.min(LEG, end - cycles), longest);
        }
        run.loosen(1);
    }

    private void advance(double count, int remembered) {
        double unseen = Math.max(0, count - remembered - 1);
        if (forced) {
            for (long i = 0; i < unseen; i++) {
                run.cross(cycle);
            }
        } else {
            run.cross(new Timeline(new double[] {0, unseen * cycle.length()}));
        }
        recent.clear();
        for (int i = 0; i <= remembered; i++) {
            run.cross(cycle);
            recent.add(0, run.state());
        }
        cycles += unseen + remembered + 1;
        noteOccupied(recent.get(0));
    }

    /** Whether the run is near where it was so many periods ago, and clearly nearer than after any part of that time. */
    private boolean recurs(int periods, double within) {
        return gap(periods) <= within
                && IntStream.range(1, periods)
                        .noneMatch(fewer -> periods % fewer == 0 && gap(fewer) <= 2 * gap(periods));
    }

    /** How far the run has moved in so many periods, apart from what may be dying out. */
    private double gap(int periods) {
        return map.distance(emptied(recent.get(0), index -> true), recent.get(periods));
    }

    private Optional<Orbit> drift(PeriodMap over, double[] state) {
        return SlowTransient.follow(over, state, reached -> judge(over, reached, CLOSE));
    }

    /** Tries the state without its tiny compartments, without only the tiny infected ones, and as it is. */
    private Optional<Orbit> judge(PeriodMap over, double[] state, double reach) {
        double[] tried = {};
        for (IntPredicate dying :
                List.<IntPredicate>of(index -> true, index -> model.type(index) >= 0, index -> false)) {
            double[] guess = sustained(over, state, emptied(state, dying));
            if (!Arrays.equals(guess, tried)) {
                Optional<Orbit> orbit = Shooting.near(over, guess, reach)
                        .map(AttractorSearch::shortest)
                        .filter(found -> found.isStable(everOccupied::get));
                if (orbit.isPresent()) {
                    return orbit;
                }
            }
            tried = guess;
        }
        return Optional.empty();
    }

    private static double[] emptied(double[] state, IntPredicate dying) {
        double least = VANISHING * Arrays.stream(state).reduce(0, Double::sum);
        double[] emptied = new double[state.length];
        Arrays.setAll(emptied, index -> state[index] < least && dying.test(index) ? 0 : state[index]);
        return emptied;
    }

    /** Puts back the emptied compartments that the others would fill again. */
    private static double[] sustained(PeriodMap over, double[] state, double[] guess) {
        boolean refilled = PeriodMap.occupied(guess).length < guess.length;
        while (refilled) {
            refilled = false;
            double[] end = over.apply(guess);
            for (int index = 0; index < guess.length; index++) {
                if (guess[index] == 0 && end[index] > 0) {
                    guess[index] = state[index] > 0 ? state[index] : end[index];
                    refilled = true;
                }
            }
        }
        return guess;
    }

    /** An orbit that was sought over several periods may turn out to repeat sooner. */
    private static Orbit shortest(Orbit orbit) {
        int periods = orbit.map().periods;
        for (int fewer = 1; fewer < periods; fewer++) {
            PeriodMap shorter = orbit.map().over(fewer);
            if (periods % fewer == 0 && shorter.distance(orbit.start(), shorter.apply(orbit.start())) < 1e-6) {
                return Shooting.near(shorter, orbit.start(), CLOSE).orElse(orbit);
            }
        }
        return orbit;
    }

    private void noteOccupied(double[] state) {
        Arrays.stream(PeriodMap.occupied(state)).forEach(everOccupied::set);
    }
}
