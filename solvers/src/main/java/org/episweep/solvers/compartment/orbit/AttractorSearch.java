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

    /** The integrator's relative error in one step of the run. */
    private static final double TOLERANCE = 1e-10;
    /** The run must come within this relative distance of an orbit for the orbit to count as its attractor. */
    private static final double CAPTURE_DISTANCE = 0.01;
    /** Newton's method is tried once the run returns to within this relative distance of an earlier state. */
    private static final double RECURRENCE_DISTANCE = 4 * CAPTURE_DISTANCE;

    /** Once a large model's run recurs, a step may err by this share of what the run moves in a cycle. */
    private static final double SHARE_OF_GAP = 1e-5;

    /** How many periods a large model runs between changes to its tolerance. */
    private static final int PERIODS_PER_TOLERANCE = 12;

    /** The search gives up once it has both run this many periods and used {@link #STEP_BUDGET}. */
    private static final int MIN_PERIODS = 1000;

    private static final long STEP_BUDGET = 300_000;
    /** The search gives up after this many steps, however few periods they have covered. */
    private static final long MAX_STEPS = 4_000_000;

    /** The budgets are for models of up to this many cells, and shrink for larger ones. */
    private static final double BUDGETED_SIZE = 200;

    /** The most periods to run, which a model without forcing can cover in few steps. */
    private static final double MAX_PERIODS = 1e10;

    /** An orbit that returns to within this relative distance in fewer periods has a shorter cycle. */
    private static final double SAME_STATE = 1e-6;

    private final Model model;
    private final Timeline cycle;
    private final boolean forced;
    private final PeriodMap map;
    private final Integrator run;

    /** The states at the start of the latest periods, newest first. */
    private final List<double[]> recent = new ArrayList<>();

    /** The cells that the run has ever had anybody in. Only those can invade an orbit. */
    private final BitSet everOccupied = new BitSet();

    private double periodsRun;

    /**
     * Starts a run from a state at the beginning of a period.
     *
     * @param forced false if the rates do not change with time along this run
     */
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

    /** The integrator of the run, at the state where the search has left it. */
    public Integrator run() {
        return run;
    }

    public double periodsRun() {
        return periodsRun;
    }

    /**
     * Searches for a stable orbit of at most so many periods.
     *
     * @param unique whether there can be only one orbit, so that the run need not come close to it
     */
    public Optional<Orbit> find(int mostPeriods, boolean unique) {
        int longest = forced ? mostPeriods : 1;
        run.integrate(cycle, step -> noteOccupied(step.stateAt(step.end())));
        Optional<Orbit> found = Optional.empty();
        if (unique) {
            found = stableOrbitNear(map, run.state(), Double.POSITIVE_INFINITY)
                    .or(() -> followSlowTransient(map, run.state()));
        }
        while (found.isEmpty() && hasBudget()) {
            // A Newton step costs about as much as three periods for each vector carried, so at least that many are run
            // between tries.
            approach(
                    Math.max(3 * Math.min(model.size(), Mesh.MAX_CARRIED_WHOLE) + 3, Math.floor(periodsRun / 2)),
                    longest);
            for (int periods = 1; periods <= longest && found.isEmpty(); periods++) {
                if (recurs(periods, RECURRENCE_DISTANCE)) {
                    found = stableOrbitNear(map.over(periods), recent.get(0), CAPTURE_DISTANCE);
                }
            }
        }
        for (int periods = 1; periods < recent.size() && found.isEmpty(); periods++) {
            if (recurs(periods, CAPTURE_DISTANCE)) {
                found = followSlowTransient(map.over(periods), recent.get(0));
            }
        }
        return found;
    }

    /** Whether the run may go on, within the limits on its steps and periods. */
    private boolean hasBudget() {
        double work = (double) run.steps() * Math.max(1, model.size() / BUDGETED_SIZE);
        return work < MAX_STEPS && periodsRun < MAX_PERIODS && (work < STEP_BUDGET || periodsRun < MIN_PERIODS);
    }

    /**
     * Runs on for so many periods. A large model that is closing in on an orbit has made its choice, so its tolerance
     * is loosened.
     */
    private void approach(double count, int longest) {
        if (!forced || model.size() <= Mesh.MAX_CARRIED_WHOLE) {
            advance(count, longest);
            return;
        }
        for (double end = periodsRun + count; periodsRun < end; ) {
            double gap = IntStream.range(1, recent.size())
                    .mapToDouble(this::distanceMoved)
                    .min()
                    .orElse(1);
            run.loosen(gap <= RECURRENCE_DISTANCE ? Math.max(1, SHARE_OF_GAP * gap / TOLERANCE) : 1);
            advance(Math.min(PERIODS_PER_TOLERANCE, end - periodsRun), longest);
        }
        run.loosen(1);
    }

    /**
     * Runs on for at least {@code count} periods, and keeps the states at the ends of the last {@code remembered + 1}.
     */
    private void advance(double count, int remembered) {
        double unseen = Math.max(0, count - remembered - 1);
        if (forced) {
            for (long i = 0; i < unseen; i++) {
                run.integrate(cycle);
            }
        } else {
            run.integrate(new Timeline(new double[] {0, unseen * cycle.length()}));
        }
        recent.clear();
        for (int i = 0; i <= remembered; i++) {
            run.integrate(cycle);
            recent.add(0, run.state());
        }
        periodsRun += unseen + remembered + 1;
        noteOccupied(recent.get(0));
    }

    /**
     * Whether the run is near where it was so many periods ago, and clearly nearer than after any divisor of that
     * number.
     */
    private boolean recurs(int periods, double within) {
        return distanceMoved(periods) <= within
                && IntStream.range(1, periods)
                        .noneMatch(fewer -> periods % fewer == 0 && distanceMoved(fewer) <= 2 * distanceMoved(periods));
    }

    /** The relative distance that the run has moved in so many periods, ignoring cells that may be dying out. */
    private double distanceMoved(int periods) {
        return map.distance(withoutTinyCells(recent.get(0), index -> true), recent.get(periods));
    }

    /** Follows a slow transient from a state in long leaps, until it reaches a stable orbit. */
    private Optional<Orbit> followSlowTransient(PeriodMap over, double[] state) {
        return SlowTransient.leapToOrbit(over, state, reached -> stableOrbitNear(over, reached, CAPTURE_DISTANCE));
    }

    /**
     * Returns a stable orbit within a relative distance of a state, if Newton's method finds one. It tries the state
     * without its tiny cells, then without only the tiny infected ones, and then as it is.
     */
    private Optional<Orbit> stableOrbitNear(PeriodMap over, double[] state, double reach) {
        double[] tried = {};
        for (IntPredicate dying :
                List.<IntPredicate>of(index -> true, index -> model.type(index) >= 0, index -> false)) {
            double[] guess = withRefilledCells(over, state, withoutTinyCells(state, dying));
            if (!Arrays.equals(guess, tried)) {
                Optional<Orbit> orbit = Shooting.near(over, guess, reach)
                        .map(AttractorSearch::overShortestPeriod)
                        .filter(found -> found.isStable(everOccupied::get));
                if (orbit.isPresent()) {
                    return orbit;
                }
            }
            tried = guess;
        }
        return Optional.empty();
    }

    /** Returns a copy of the state in which the tiny cells that {@code dying} accepts are 0. */
    private static double[] withoutTinyCells(double[] state, IntPredicate dying) {
        double least = VANISHING * Arrays.stream(state).reduce(0, Double::sum);
        double[] emptied = new double[state.length];
        Arrays.setAll(emptied, index -> state[index] < least && dying.test(index) ? 0 : state[index]);
        return emptied;
    }

    /** Puts back into the guess each emptied cell that the other cells would fill again, and returns the guess. */
    private static double[] withRefilledCells(PeriodMap over, double[] state, double[] guess) {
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

    /** Returns the orbit over its shortest period, since one that was sought over several periods may repeat sooner. */
    private static Orbit overShortestPeriod(Orbit orbit) {
        int periods = orbit.map().periods;
        for (int fewer = 1; fewer < periods; fewer++) {
            PeriodMap shorter = orbit.map().over(fewer);
            if (periods % fewer == 0 && shorter.distance(orbit.start(), shorter.apply(orbit.start())) < SAME_STATE) {
                return Shooting.near(shorter, orbit.start(), CAPTURE_DISTANCE).orElse(orbit);
            }
        }
        return orbit;
    }

    private void noteOccupied(double[] state) {
        Arrays.stream(PeriodMap.occupied(state)).forEach(everOccupied::set);
    }
}
