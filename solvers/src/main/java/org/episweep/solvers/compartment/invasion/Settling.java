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
 * Finds what {@code disease_free} settles to, without letting that be some other population than the one that was meant.
 * A population that grows or shrinks for ever has settled once F and V have.
 */
final class Settling {
    /** How near its start a run must end, relatively, for the start to lie on a cycle. */
    private static final double RETURNED = 1e-10;

    /** A population that changes by more than this factor is no longer the stated one. */
    private static final double FAR = 2;

    /** One that gets there within so many of infection's own time scales was never meant as more than a guess. */
    private static final double SOON = 100;

    private static final double SAME_RATES = 1e-9;
    private static final long MAX_STEPS = 1_000_000;
    private static final int MAX_DOUBLINGS = 200;
    private static final String UNSETTLED =
            "without infection, the model does not settle from disease_free to an equilibrium or to a cycle of its own period; look for a population that grows or dies out";
    private static final String REMEDY =
            "; balance births and deaths, write the settled population in disease_free, or use floquet-r0 with at_time, which takes disease_free as it is";

    private final BoundModel bound;
    private final Dynamics dynamics;
    private final Timeline cycle;
    private final Timeline seasons;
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

    Orbit orbit() {
        PeriodMap map = new PeriodMap(dynamics, cycle);
        if (forced) {
            // Seasonal births that balance deaths over a year give a cycle through every state, none of which attracts.
            Orbit own = map.from(stated);
            double[] end = own.end();
            if (IntStream.range(0, end.length).allMatch(i -> Math.abs(end[i] - stated[i]) <= RETURNED * stated[i])) {
                return own;
            }
        }
        Optional<Orbit> found = Optional.empty();
        String trouble = "";
        try {
            found = new AttractorSearch(dynamics, cycle, forced, stated)
                    .find(1, bound.model().derived().form().linearWithoutInfection());
        } catch (SolveFailedException e) {
            trouble = " (on the way, " + e.getMessage() + ")";
        }
        int left = found.map(orbit -> leftBehind(orbit.start())).orElse(-1);
        if (found.isPresent() && left < 0) {
            return found.get();
        }
        Optional<double[]> steady = whereRatesSettle();
        if (steady.isPresent()) {
            return map.from(steady.get());
        }
        throw new SolveFailedException(
                found.isEmpty()
                        ? UNSETTLED + REMEDY + trouble
                        : "without infection, the population of "
                                + Words.cut(bound.model().cellName(left)) + " grows or dies out, from the "
                                + Words.number(populations.sizes(stated)[left], 6) + " of disease_free to "
                                + Words.number(populations.sizes(found.get().start())[left], 6)
                                + ", where infection spreads differently" + REMEDY);
    }

    /** The first cell of a population that settling has taken far from what was stated, where that matters, or -1. */
    private int leftBehind(double[] settled) {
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
                                || !isFar(sizesSoon()[first], after[first]));
                if (!guess
                        && !(after[first] > 0
                                && haveSameRates(resized(settled, first, before[first] / after[first]), settled))) {
                    return first;
                }
            }
        }
        return -1;
    }

    private double[] initialSizes() {
        return populations.sizes(bound.initial(bound.start()));
    }

    private double[] sizesSoon() {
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
                        ? Math.min(1_000, Math.ceil(SOON / fastest / cycle.length()))
                        : Math.min(1e12, SOON / fastest / cycle.length()));
        return populations.sizes(run.state());
    }

    /** A state after which the rates per head stay as they are while the population goes on changing. */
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

    private void advance(Integrator run, double periods) {
        for (long i = 0; forced && i < periods && run.steps() < MAX_STEPS; i++) {
            run.cross(cycle);
        }
        if (!forced) {
            run.cross(new Timeline(new double[] {0, periods * cycle.length()}));
        }
    }

    private double[] resized(double[] state, int population, double factor) {
        return IntStream.range(0, state.length)
                .mapToDouble(cell -> populations.of(cell) == population ? factor * state[cell] : state[cell])
                .toArray();
    }

    private boolean haveSameRates(double[] one, double[] other) {
        boolean[] same = {true};
        seasons.sample(GaussRule.THREE, (time, weight) -> {
            double[] first = ratesAt(time, one);
            double[] second = ratesAt(time, other);
            double negligible = 1e-3
                    * Arrays.stream(second)
                            .filter(Double::isFinite)
                            .map(Math::abs)
                            .max()
                            .orElse(0);
            same[0] &= IntStream.range(0, first.length)
                    .allMatch(i -> Double.compare(first[i], second[i]) == 0
                            || Math.abs(first[i] - second[i]) <= SAME_RATES * (Math.abs(second[i]) + negligible));
        });
        return same[0];
    }

    private double[] ratesAt(double time, double[] state) {
        double[] rates =
                new double[bound.model().derived().linearisation().perHead().count()];
        perHead.at(time, state, rates);
        return rates;
    }

    private static boolean isFar(double one, double other) {
        return one > FAR * other || other > FAR * one;
    }
}
