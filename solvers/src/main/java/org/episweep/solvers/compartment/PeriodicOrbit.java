package org.episweep.solvers.compartment;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.orbit.AttractorSearch;
import org.episweep.solvers.compartment.orbit.Orbit;
import org.episweep.solvers.compartment.orbit.OrbitRanges;
import org.episweep.solvers.numerics.ode.Integrator;
import org.episweep.solvers.numerics.ode.Timeline;
import org.jspecify.annotations.Nullable;

/**
 * The attractor that a model's differential equations reach from {@code initial}.
 *
 * <p>The model is run until it is close to a stable cycle, which Newton's method on the Poincare map then makes exact.
 * An equilibrium is a cycle of one period, and a model without a period is given one unit of time. The results for a
 * cycle are good to 1e-6 relative, and a multiplier to 1e-13 absolute at best.
 */
public final class PeriodicOrbit {
    static final String NAME = "periodic-orbit";
    static final Parameter MAX_PERIOD_MULTIPLE = Parameter.count(
                    "max_period_multiple", Domain.between(1, 64), "", "The longest cycle to look for, in periods.")
            .withDefault("8");

    /** How many periods of a run that does not repeat are shown to the observers. */
    private static final int SHOWN_PERIODS = 200;

    /** The least, the most and the time average of a number of people. */
    public record Range(double minimum, double maximum, double mean) {}

    /**
     * The attractor.
     *
     * @param periodMultiple the periods in one cycle; empty if none was found, and the ranges are then a long run's
     * @param largestMultiplier over the whole cycle, leaving out conserved totals; empty if no cycle was found
     * @param compartments by name, in the model's order
     */
    public record Result(
            OptionalInt periodMultiple,
            OptionalDouble largestMultiplier,
            Range infected,
            Map<String, Range> compartments) {
        /** Copies the ranges. */
        public Result {
            compartments = Collections.unmodifiableMap(new LinkedHashMap<>(compartments));
        }
    }

    private PeriodicOrbit() {}

    /**
     * Finds the attractor, looking for cycles of up to so many periods, which is at most 64.
     *
     * @throws org.episweep.schemas.InputException if the model's rates depend on time and it has no period
     */
    public static Result solve(Scenario scenario, int maxPeriodMultiple) {
        return solve(scenario, maxPeriodMultiple, null, null);
    }

    /**
     * The same, showing the attractor too: one cycle, or 200 periods if there is none.
     *
     * @param section gets the state at the start of each period, with the period's number, from 0, for its time
     * @param orbit gets the state at 200 times in each period
     */
    public static Result solve(
            Scenario scenario, int maxPeriodMultiple, @Nullable StateObserver section, @Nullable StateObserver orbit) {
        InvalidPointException.check(MAX_PERIOD_MULTIPLE, maxPeriodMultiple);
        return scenario.solve(bound -> solve(bound, maxPeriodMultiple, section, orbit));
    }

    private static Result solve(
            BoundModel bound, int mostPeriods, @Nullable StateObserver section, @Nullable StateObserver observer) {
        Model model = bound.model();
        model.requirePeriod(NAME);
        Timeline cycle = bound.cycle();
        boolean forced = !model.forcing().isAbsent();
        AttractorSearch search = new AttractorSearch(bound, cycle, forced, bound.initial(0));
        Optional<Orbit> orbit = search.find(mostPeriods, false);
        Integrator run =
                orbit.map(found -> found.map().integrator(found.start())).orElse(search.run());
        int periods = orbit.map(found -> found.map().periods).orElse(SHOWN_PERIODS);
        OrbitRanges seen = new OrbitRanges(model, run);
        for (int number = 0; number < periods; number++) {
            if (section != null) {
                section.accept(number, run.state());
            }
            seen.crossPeriod(cycle, number, observer == null ? null : observer::accept);
        }
        double further = orbit.isPresent() ? 0 : Math.floor(search.cyclesRun() / 4);
        for (long i = 0; forced && i < further; i++) {
            seen.cross(cycle);
        }
        if (!forced && further > 0) {
            seen.cross(new Timeline(new double[] {0, further * cycle.length()}));
        }
        Map<String, Range> ranges = new LinkedHashMap<>();
        model.compartments().forEach(name -> ranges.put(name, range(seen, ranges.size())));
        return new Result(
                orbit.isPresent() ? OptionalInt.of(periods) : OptionalInt.empty(),
                orbit.map(found -> OptionalDouble.of(found.largestMultiplier())).orElse(OptionalDouble.empty()),
                range(seen, model.size()),
                ranges);
    }

    private static Range range(OrbitRanges ranges, int index) {
        return new Range(ranges.least(index), ranges.most(index), ranges.mean(index));
    }
}
