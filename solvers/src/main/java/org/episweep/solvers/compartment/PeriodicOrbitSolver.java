package org.episweep.solvers.compartment;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.episweep.schemas.Column;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Location;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.SolverOptions;
import org.episweep.solvers.compartment.course.Course;
import org.episweep.solvers.compartment.course.Rows;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.orbit.Attractor;
import org.episweep.solvers.compartment.orbit.CycleTotals;
import org.jspecify.annotations.Nullable;

/** Offers {@link PeriodicOrbit} to sweeps. */
@Internal
public final class PeriodicOrbitSolver extends CompartmentSolver {
    private static final long serialVersionUID = 1;

    private static final Column PERIOD_MULTIPLE = Column.count(
            "period_multiple",
            "",
            "The periods in one cycle. Null if none is found; the rest is then from a long run.");
    private static final Column MINIMUM = Column.number("infected_min", "people", "The fewest infected at one time.");
    private static final Column MAXIMUM = Column.number("infected_max", "people", "The most infected at one time.");
    private static final Column MEAN = Column.number("infected_mean", "people", "The time average of the infected.");
    private static final Column MULTIPLIER = Column.number(
            "largest_multiplier",
            "",
            "The modulus of the largest Floquet multiplier over the whole cycle, leaving out conserved totals.");
    private static final Table EXTREMES = Table.of(
            "extremes",
            "The range of each compartment on the attractor.",
            Tidy.COMPARTMENT_NAME,
            Column.number("minimum", "people", "The fewest at one time."),
            Column.number("maximum", "people", "The most at one time."),
            Column.number("mean", "people", "The time average."));
    private static final String SECTION = "section";
    private static final String ORBIT = "orbit";

    @Override
    Adapter adapter(Context context) {
        return new ForModel(context, context.outputs(own().build()));
    }

    /** Describes the solver without the parameters, outputs and tables that depend on a model. */
    private static SolverDescriptor.Builder own() {
        return SolverDescriptor.builder(
                        PeriodicOrbit.NAME, "The cycle or equilibrium that a compartment model settles to.")
                .version(3)
                .parameters(PeriodicOrbit.MAX_PERIOD_MULTIPLE)
                .outputs(PERIOD_MULTIPLE, MINIMUM, MAXIMUM, MEAN, MULTIPLIER)
                .example("""
                        model: seiqhr
                        parameters:
                          beta0: [0.08, 0.3, 1]
                        """);
    }

    /** The solver for one model. {@code outputs} are the columns of the model's own outputs. */
    private record ForModel(Context context, List<Column> outputs) implements Adapter, ModelReadouts.DeterministicRun {
        @Override
        public SolverDescriptor.Builder describe() {
            Column cycle = Column.count("cycle", "", "The number of the period, from 0.");
            Column time = Column.number("time", "time", "The time since the start of the cycle.");
            Tidy tidy = context.tidy();
            Consumer<String> notes = context.notes()::add;
            return own().outputs(outputs.toArray(Column[]::new))
                    .details(
                            tidy.tall(EXTREMES, notes),
                            tidy.wide(SECTION, "The state at the start of each period.", notes, cycle),
                            tidy.wide(ORBIT, "The state at 200 times a period.", notes, time)
                                    .offByDefault())
                    .details(context.modelOutputs().table(notes));
        }

        @Override
        public List<String> check(Scenario scenario, Point point) {
            PeriodicOrbit.check(scenario.whole());
            BoundModel bound = scenario.whole();
            boolean forced =
                    bound.cycle().hasMarks() || !bound.model().forcing().isAbsent();
            List<String> warnings = new ArrayList<>(checkRun(bound, false));
            List<String> totals = CycleTotals.outputsOf(bound.model());
            if (forced && !totals.isEmpty() && point.count(PeriodicOrbit.MAX_PERIOD_MULTIPLE) > 1) {
                warnings.add(
                        bound.model().file().location() + ": " + Words.list(totals)
                                + (totals.size() == 1 ? " is a total" : " are totals")
                                + " over the whole cycle, which is one period in some rows and two or more where period_multiple says so; for a total per period, multiply by period / final(t)");
            }
            return warnings;
        }

        @Override
        public void solve(Scenario scenario, Point point, Results results) {
            report(scenario.whole(), attractor(scenario, point), results);
        }

        @Override
        public void solve(Scenario scenario, Point point, List<Rows> readouts, Results results) {
            Attractor attractor = attractor(scenario, point);
            report(scenario.whole(), attractor, results);
            sample(scenario.whole(), attractor, readouts);
        }

        @Override
        public void sample(Scenario scenario, Point point, List<Rows> readouts) {
            sample(scenario.whole(), attractor(scenario, point), readouts);
        }

        @Override
        public boolean isFromStart() {
            return false;
        }

        private static Attractor attractor(Scenario scenario, Point point) {
            return scenario.solve(
                    bound -> PeriodicOrbit.attractor(bound, (int) point.count(PeriodicOrbit.MAX_PERIOD_MULTIPLE)));
        }

        /** Runs a model along its cycle from time 0, for comparison with data. */
        private static void sample(BoundModel bound, Attractor attractor, List<Rows> readouts) {
            if (!attractor.isCycle()) {
                throw new SolveFailedException(
                        "there is no cycle to compare the data with; raise max_period_multiple, or use trajectory");
            }
            Course.sample(
                    bound,
                    new Course.Span(attractor.start(), 0, ModelReadouts.lastTime(readouts), true),
                    SolverOptions.Accuracy.SMOOTH,
                    readouts);
        }

        /** Sets the outputs, and fills the detail tables. */
        private void report(BoundModel bound, Attractor attractor, Results results) {
            results.details(ORBIT)
                    .ifPresent(rows ->
                            rows.expect(context.tidy().rows() * attractor.periods() * PeriodicOrbit.TIMES_PER_PERIOD));
            PeriodicOrbit.show(bound, attractor, writing(results, SECTION), writing(results, ORBIT));
            PeriodicOrbit.Result result = PeriodicOrbit.result(bound, attractor);
            result.periodMultiple().ifPresent(periods -> results.set(PERIOD_MULTIPLE, periods));
            results.set(MINIMUM, result.infected().minimum());
            results.set(MAXIMUM, result.infected().maximum());
            results.set(MEAN, result.infected().mean());
            results.set(MULTIPLIER, result.largestMultiplier());
            context.report(results, outputs, PeriodicOrbit.outputs(bound, attractor));
            results.details(EXTREMES.name())
                    .ifPresent(rows -> result.compartments()
                            .values()
                            .forEach(range -> context.tidy()
                                    .addCell(rows, rows.size())
                                    .add(range.minimum())
                                    .add(range.maximum())
                                    .add(range.mean())));
        }

        @Override
        public Optional<ModelReadouts.Run> runFor(String table, Location line) {
            return table.equals(ORBIT) ? Optional.of(this) : Optional.empty();
        }

        private @Nullable StateObserver writing(Results results, String table) {
            return results.details(table)
                    .<StateObserver>map(rows -> (time, counts) -> context.tidy().write(rows, counts, time))
                    .orElse(null);
        }
    }
}
