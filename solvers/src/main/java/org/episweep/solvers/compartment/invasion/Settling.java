package org.episweep.solvers.compartment.invasion;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Populations;
import org.episweep.solvers.compartment.model.Transitions;
import org.episweep.solvers.compartment.model.ode.Dynamics;
import org.episweep.solvers.compartment.orbit.AttractorSearch;
import org.episweep.solvers.compartment.orbit.Orbit;
import org.episweep.solvers.compartment.orbit.PeriodMap;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.numerics.ode.Integrator;
import org.episweep.solvers.numerics.ode.Timeline;
import org.episweep.solvers.numerics.quadrature.GaussRule;

/**
 * Finds the equilibrium or cycle that {@code disease_free} settles to, and fails if that is clearly not the population
 * that was meant. A population that grows or shrinks for ever counts as settled once F and V have stopped changing.
 */
final class Settling {
    /** A run that ends a period within this relative distance of its start lies on a cycle. */
    private static final double CYCLE_TOLERANCE = 1e-10;

    /** A population that changes by more than this factor is no longer the stated one. */
    private static final double FAR_FACTOR = 2;

    /**
     * A stated population that settles within this many of the shortest stays in an infected cell was only a rough
     * guess.
     */
    private static final double STAYS_OF_SHORT_RUN = 100;

    /** The relative difference up to which two rates per head count as the same. */
    private static final double RATE_TOLERANCE = 1e-9;

    private static final long MAX_STEPS = 1_000_000;
    private static final int MAX_DOUBLINGS = 200;

    /** Small rates are compared as if they were larger by this share of the largest rate. */
    private static final double NEGLIGIBLE_RATE = 1e-3;

    private static final String UNSETTLED =
            "without infection, the model does not settle from disease_free to an equilibrium or to a cycle of its own period; look for a population that grows or dies out";
    private static final String REMEDY =
            "; balance births and deaths, write the settled population in disease_free, or use floquet-r0 with at_time, which takes disease_free as it is";

    private final BoundModel bound;
    private final Dynamics dynamics;
    /** The period for the run without infection, which needs no cuts unless it is forced. */
    private final Timeline cycle;
    /** The period with all its cuts, over which the rates per head are compared. */
    private final Timeline seasons;
    /** Whether any rate or event depends on time while nobody is infected. */
    private final boolean forced;

    private final double[] stated;
    private final Populations populations;
    private final Program.Evaluator perHead;

    Settling(BoundModel bound, Timeline cycle, boolean forced, double[] stated) {
        this.bound = bound;
        this.forced = forced;
        this.cycle = forced ? cycle : new Timeline(new double[] {0, cycle.length()});
        seasons = cycle;
        dynamics = Dynamics.of(bound, bound.model().derived().tallyCells());
        this.stated = IntStream.range(0, stated.length)
                .mapToDouble(cell -> dynamics.isFrozen(cell) ? 0 : stated[cell])
                .toArray();
        populations = new Populations(bound);
        perHead = bound.evaluator(
                bound.model().derived().linearisation().perHead().program());
    }

    /** Returns one period of the settled population. */
    Orbit orbit() {
        PeriodMap map = new PeriodMap(dynamics, cycle);
        if (forced) {
            // Seasonal births that balance deaths over a year give a cycle through every state, none of which attracts.
            Orbit own = map.from(stated);
            double[] end = own.end();
            if (IntStream.range(0, end.length)
                    .allMatch(i -> Math.abs(end[i] - stated[i]) <= CYCLE_TOLERANCE * stated[i])) {
                return own;
            }
        }
        Optional<Orbit> found = Optional.empty();
        String cause = "";
        try {
            found = new AttractorSearch(dynamics, cycle, forced, stated)
                    .find(1, bound.model().derived().form().linearWithoutInfection());
        } catch (SolveFailedException e) {
            cause = " (on the way, " + e.getMessage() + ")";
        }
        int left = found.map(orbit -> firstDriftedPopulation(orbit.start())).orElse(-1);
        if (found.isPresent() && left < 0) {
            return found.get();
        }
        Optional<double[]> steady = whereRatesSettle();
        if (steady.isPresent()) {
            return map.from(steady.get());
        }
        throw new SolveFailedException(
                found.isEmpty()
                        ? UNSETTLED + REMEDY + cause
                        : "without infection, the population of "
                                + Words.cut(bound.model().cellName(left)) + " grows or dies out, from the "
                                + Words.number(populations.sizes(stated)[left], 6) + " of disease_free to "
                                + Words.number(populations.sizes(found.get().start())[left], 6)
                                + ", where infection spreads differently" + REMEDY);
    }

    /**
     * Returns the first cell of a population that settling has taken far from its stated size, or -1. A population is
     * excused if its stated size was only a guess, or if its size does not affect the rates per head.
     */
    private int firstDriftedPopulation(double[] settled) {
        double[] before = populations.sizes(stated);
        double[] after = populations.sizes(settled);
        for (int first = 0; first < before.length; first++) {
            if (before[first] > 0 && isFar(before[first], after[first])) {
                // A population of 1 is a placeholder, and so is one that grows until crowding stops it.
                boolean seed = after[first] > before[first]
                        && (before[first] == 1
                                || !bound.model().derived().form().linearWithoutInfection());
                boolean guess = after[first] > 0
                        && (seed
                                || !isFar(initialSizes()[first], after[first])
                                || !isFar(sizesAfterShortRun()[first], after[first]));
                if (!guess
                        && !(after[first] > 0
                                && haveSameRates(resized(settled, first, before[first] / after[first]), settled))) {
                    return first;
                }
            }
        }
        return -1;
    }

    /** Returns the size of each population in the model's {@code initial}. */
    private double[] initialSizes() {
        return populations.sizes(bound.initial(bound.start()));
    }

    /**
     * Returns the size of each population after a short run without infection, as {@link #STAYS_OF_SHORT_RUN} defines
     * it.
     */
    private double[] sizesAfterShortRun() {
        Integrator run = new PeriodMap(dynamics, cycle).integrator(stated);
        Transitions.Transition[] all =
                bound.model().derived().linearisation().transitions(bound).all();
        double[] rates = ratesAt(cycle.length() / 2, stated);
        double fastest = Arrays.stream(all)
                .filter(each -> each.from() >= 0)
                .mapToDouble(each -> rates[each.rate()])
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        advance(
                run,
                forced
                        ? Math.min(1_000, Math.ceil(STAYS_OF_SHORT_RUN / fastest / cycle.length()))
                        : Math.min(1e12, STAYS_OF_SHORT_RUN / fastest / cycle.length()));
        return populations.sizes(run.state());
    }

    /**
     * Returns a state after which the rates per head stay the same while the population goes on changing, if there is
     * one.
     */
    private Optional<double[]> whereRatesSettle() {
        Integrator run = new PeriodMap(dynamics, cycle).integrator(stated);
        double[] last = stated;
        double periods = 1;
        for (int round = 0; round < MAX_DOUBLINGS && run.steps() < MAX_STEPS; round++) {
            try {
                advance(run, periods);
            } catch (SolveFailedException outOfRange) {
                break;
            }
            double[] now = run.state();
            double[] before = populations.sizes(last);
            double[] after = populations.sizes(now);
            int[] changed = IntStream.range(0, after.length)
                    .filter(first -> isFar(before[first], after[first]))
                    .toArray();
            if (Arrays.stream(changed).anyMatch(first -> !(after[first] > 1e-100 && after[first] < 1e100))) {
                break;
            }
            if (changed.length == 0) {
                periods *= 2;
                continue;
            }
            // Rates that have only shrunk to nothing with the population are not those of the stated one.
            if (haveSameRates(last, now)
                    && Arrays.stream(changed)
                            .allMatch(first -> after[first] > before[first]
                                    || haveSameRates(
                                            now,
                                            resized(now, first, populations.sizes(stated)[first] / after[first])))) {
                return Optional.of(now);
            }
            last = now;
            periods *= forced ? 1 : 1.25;
        }
        return Optional.empty();
    }

    /** Runs on for so many periods. A forced run stops early if it has used up its steps. */
    private void advance(Integrator run, double periods) {
        for (long i = 0; forced && i < periods && run.steps() < MAX_STEPS; i++) {
            run.integrate(cycle);
        }
        if (!forced) {
            run.integrate(new Timeline(new double[] {0, periods * cycle.length()}));
        }
    }

    /** Returns the state with the cells of one population multiplied by a factor. */
    private double[] resized(double[] state, int population, double factor) {
        return IntStream.range(0, state.length)
                .mapToDouble(cell -> populations.firstCellOf(cell) == population ? factor * state[cell] : state[cell])
                .toArray();
    }

    /** Whether two states give the same rates per head throughout the period. */
    private boolean haveSameRates(double[] one, double[] other) {
        boolean[] same = {true};
        seasons.sample(GaussRule.THREE, (time, weight) -> {
            double[] oneRates = ratesAt(time, one);
            double[] otherRates = ratesAt(time, other);
            double negligible = NEGLIGIBLE_RATE
                    * Arrays.stream(otherRates)
                            .filter(Double::isFinite)
                            .map(Math::abs)
                            .max()
                            .orElse(0);
            same[0] &= IntStream.range(0, oneRates.length)
                    .allMatch(i -> Double.compare(oneRates[i], otherRates[i]) == 0
                            || Math.abs(oneRates[i] - otherRates[i])
                                    <= RATE_TOLERANCE * (Math.abs(otherRates[i]) + negligible));
        });
        return same[0];
    }

    /** Returns the rates per head of infection that arrives in this state at this time. */
    private double[] ratesAt(double time, double[] state) {
        double[] rates =
                new double[bound.model().derived().linearisation().perHead().count()];
        perHead.at(time, state, rates);
        return rates;
    }

    /** Whether two sizes of a population differ by more than {@link #FAR_FACTOR}. */
    private static boolean isFar(double one, double other) {
        return one > FAR_FACTOR * other || other > FAR_FACTOR * one;
    }
}
