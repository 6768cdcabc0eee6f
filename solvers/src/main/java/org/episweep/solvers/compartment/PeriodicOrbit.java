package org.episweep.solvers.compartment;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolverOptions;
import org.episweep.solvers.compartment.course.Course;
import org.episweep.solvers.compartment.course.Rows;
import org.episweep.solvers.compartment.invasion.DiseaseFree;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.ModelMistake;
import org.episweep.solvers.compartment.model.OutputPrograms;
import org.episweep.solvers.compartment.orbit.Attractor;
import org.episweep.solvers.compartment.orbit.OrbitRanges;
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

    static final int TIMES_PER_PERIOD = 200;

    /** The least, the most and the time average of a number of people. */
    public record Range(double minimum, double maximum, double mean) {}

    /**
     * The attractor.
     *
     * @param periodMultiple the periods in one cycle; empty if none was found, and the ranges are then a long run's
     * @param largestMultiplier over the whole cycle, leaving out conserved totals; empty if no cycle was found
     * @param compartments by name, or with groups by cell, in the model's order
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
     * Finds the attractor, and shows it to the observers: one cycle, or 200 periods if there is none.
     *
     * @param section gets the state at the start of each period, with the period's number, from 0, for its time
     * @param orbit gets the state at 200 times in each period
     */
    public static Result solve(
            Scenario scenario, int maxPeriodMultiple, @Nullable StateObserver section, @Nullable StateObserver orbit) {
        return scenario.solve(bound -> {
            Attractor attractor = attractor(bound, maxPeriodMultiple);
            show(bound, attractor, section, orbit);
            return result(bound, attractor);
        });
    }

    /** The model's own outputs by name, over one cycle. They are empty where they are null, or if there is no cycle. */
    public static Map<String, OptionalDouble> outputs(Scenario scenario, int maxPeriodMultiple) {
        return scenario.named(scenario.solve(bound -> outputs(bound, attractor(bound, maxPeriodMultiple))));
    }

    /** Refuses a model that has a switch, does not repeat with a period, is too large, or has nobody in it. */
    static void check(BoundModel bound) {
        Model model = bound.model();
        model.declared().switches().stream().findFirst().ifPresent(first -> {
            throw new ModelMistake(
                    first.location(),
                    NAME + " cannot follow the switch "
                            + Words.cut(first.state().name())
                            + ", because a switch depends on the past and not only on the"
                            + " compartments; use trajectory, or make it gradual with tanh");
        });
        model.requirePeriod(NAME, "");
        DiseaseFree.requireSize(model);
        bound.requireInitial();
    }

    /** Checks the model, and finds its attractor among the cycles of up to so many periods. */
    static Attractor attractor(BoundModel bound, int mostPeriods) {
        InvalidPointException.check(MAX_PERIOD_MULTIPLE, mostPeriods);
        check(bound);
        return Attractor.of(bound, mostPeriods);
    }

    /** Measures the attractor's ranges, and names them by cell. */
    static Result result(BoundModel bound, Attractor attractor) {
        OrbitRanges seen = attractor.ranges();
        Map<String, Range> ranges = new LinkedHashMap<>();
        int[] cells = Model.firstStages(bound.model().declared().compartments());
        IntStream.range(0, cells.length).forEach(i -> ranges.put(bound.model().cellName(cells[i]), range(seen, i)));
        return new Result(
                attractor.isCycle() ? OptionalInt.of(attractor.periods()) : OptionalInt.empty(),
                attractor.largestMultiplier(),
                range(seen, cells.length),
                ranges);
    }

    /** Returns the model's own outputs over one cycle, with NaN for null. All are NaN if there is no cycle. */
    static double[] outputs(BoundModel bound, Attractor attractor) {
        int count = bound.model().declared().reporting().outputCells();
        return count > 0 && attractor.isCycle()
                ? Course.run(bound, span(attractor), SolverOptions.Accuracy.SMOOTH, List.of())
                        .outputs()
                : DoubleStream.generate(() -> Double.NaN).limit(count).toArray();
    }

    /** Runs over the attractor once, and shows the rows to each observer that is not null. */
    static void show(
            BoundModel bound, Attractor attractor, @Nullable StateObserver section, @Nullable StateObserver orbit) {
        OutputPrograms programs = bound.model().derived().outputPrograms();
        BiFunction<Double, double[], double[]> row = programs.rows(bound);
        List<Rows> rows = new ArrayList<>();
        if (section != null) {
            double[] times = times(attractor, 1);
            rows.add(new Rows(
                    times,
                    programs.rowReads(),
                    (index, state) -> section.accept(index, row.apply(times[index], state))));
        }
        if (orbit != null) {
            double[] times = times(attractor, TIMES_PER_PERIOD);
            rows.add(new Rows(
                    times,
                    programs.rowReads(),
                    (index, state) -> orbit.accept(times[index], row.apply(times[index], state))));
        }
        if (!rows.isEmpty()) {
            Course.sample(bound, span(attractor), SolverOptions.Accuracy.SMOOTH, rows);
        }
    }

    /** The run that covers the attractor's periods from time 0. */
    private static Course.Span span(Attractor attractor) {
        return new Course.Span(attractor.start(), 0, attractor.periods() * attractor.period(), true);
    }

    /** Returns so many evenly spaced times in each of the attractor's periods, without the end of the last. */
    private static double[] times(Attractor attractor, int perPeriod) {
        return IntStream.range(0, attractor.periods() * perPeriod)
                .mapToDouble(count -> attractor.period() * count / perPeriod)
                .toArray();
    }

    private static Range range(OrbitRanges ranges, int index) {
        return new Range(ranges.least(index), ranges.most(index), ranges.mean(index));
    }
}
