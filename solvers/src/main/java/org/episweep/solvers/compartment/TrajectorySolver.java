package org.episweep.solvers.compartment;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.episweep.schemas.Column;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Location;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.compartment.course.Course;
import org.episweep.solvers.compartment.course.Rows;
import org.episweep.solvers.compartment.model.OutputTimes;

/** Offers {@link Trajectory} to sweeps. */
@Internal
public final class TrajectorySolver extends CompartmentSolver {
    private static final long serialVersionUID = 1;

    private static final String NAME = "trajectory";
    private static final Column PEAK = Column.number("peak_infected", "people", "The most infected at one time.");
    private static final Column PEAK_TIME = Column.number("peak_time", "time", "When that is first reached.");
    private static final Column INFECTIONS =
            Column.number("infections", "people", "New infections up to end_time, without the first cases.");

    private static final Parameter OUTPUT_TIMES = Parameter.list(
                    "output_times", Domain.FINITE, "time", "The times of the rows, in place of output_step.")
            .asOptional();

    @Override
    Adapter adapter(Context context) {
        Parameter step = context.hasStart()
                ? Trajectory.OUTPUT_STEP.asOptional()
                : Trajectory.OUTPUT_STEP.withDefault("if(end_time > 0, end_time / 100, 1)");
        Optional<Parameter> times = context.unlessTaken(OUTPUT_TIMES);
        return new ForModel(
                context, step, times, context.outputs(own(context, step, times).build()));
    }

    /** Describes the solver without the outputs and tables that depend on a model. */
    private static SolverDescriptor.Builder own(Context context, Parameter step, Optional<Parameter> times) {
        return Start.describe(
                context,
                SolverDescriptor.builder(NAME, "The course of a compartment model's differential equations.")
                        .version(3)
                        .parameters(Trajectory.END_TIME, step)
                        .parameters(times.stream().toArray(Parameter[]::new))
                        .outputs(PEAK, PEAK_TIME, INFECTIONS)
                        .example("""
                        model: sir
                        parameters:
                          transmission_rate: [0.75, 1, 1.5]
                          end_time: 40
                          output_step: 0.5
                        """));
    }

    /** The solver for one model. {@code outputs} are the columns of the model's own outputs. */
    private record ForModel(Context context, Parameter step, Optional<Parameter> times, List<Column> outputs)
            implements Adapter, ModelReadouts.DeterministicRun {
        @Override
        public SolverDescriptor.Builder describe() {
            return own(context, step, times)
                    .outputs(outputs.toArray(Column[]::new))
                    .details(context.tidy()
                            .wide(
                                    NAME,
                                    "The state at each output time.",
                                    context.notes()::add,
                                    Column.number("time", "time", "The time on the model's clock.")))
                    .details(context.modelOutputs().table(context.notes()::add));
        }

        @Override
        public List<String> check(Scenario scenario, Point point) {
            return checkRun(scenario.whole(), false);
        }

        @Override
        public void solve(Scenario scenario, Point point, Results results) {
            solve(scenario, point, List.of(), results);
        }

        @Override
        public void solve(Scenario scenario, Point point, List<Rows> readouts, Results results) {
            double endTime = point.number(Trajectory.END_TIME);
            Trajectory.requireAfterStart(scenario, endTime);
            List<Rows> rows = new ArrayList<>(readouts);
            results.details(NAME)
                    .ifPresent(table -> rows.add(Trajectory.rows(
                            scenario,
                            times(point, scenario.start(), endTime, table),
                            (time, counts) -> context.tidy().write(table, counts, time))));
            Course.Result run = Trajectory.run(Start.inPhase(scenario, point), endTime, rows);
            Start.report(scenario, scenario.start(), results);
            results.set(PEAK, run.infected().value());
            results.set(PEAK_TIME, run.infected().time());
            results.set(INFECTIONS, run.infections());
            context.report(results, outputs, run.outputs());
        }

        @Override
        public Optional<ModelReadouts.Run> runFor(String table, Location line) {
            return table.equals(NAME) ? Optional.of(this) : Optional.empty();
        }

        @Override
        public boolean isFromStart() {
            return true;
        }

        @Override
        public void sample(Scenario scenario, Point point, List<Rows> readouts) {
            Course.sample(
                    scenario.whole(),
                    Trajectory.span(Start.inPhase(scenario, point), ModelReadouts.lastTime(readouts), readouts),
                    scenario.accuracy(),
                    readouts);
        }

        /**
         * Returns the times of the rows, from {@code output_times} or else the step, and refuses a table that is too
         * long.
         */
        private double[] times(Point point, double start, double end, DetailRows rows) {
            if (times.isPresent() && point.has(times.get())) {
                double[] listed = point.list(times.get());
                Tidy.expect(rows, context.tidy().rows() * listed.length, "list fewer output_times");
                return listed;
            }
            double length = optional(point, step).orElse(end > start ? (end - start) / 100 : 1);
            Tidy.expect(rows, context.tidy().rows() * OutputTimes.count(start, end, length), "lengthen output_step");
            return OutputTimes.of(start, end, length);
        }
    }
}
