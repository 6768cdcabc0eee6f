package org.episweep.solvers.compartment;

import java.util.List;
import java.util.Optional;
import org.episweep.schemas.Column;
import org.episweep.schemas.Internal;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.compartment.model.BoundModel;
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

    @Override
    SolverDescriptor.Builder describe(List<String> compartments, List<String> infected) {
        Column time = Column.number("time", "time", "The time since the start.");
        return SolverDescriptor.builder(NAME, "The course of a compartment model's differential equations.")
                .parameters(
                        Trajectory.END_TIME, Trajectory.OUTPUT_STEP.withDefault("if(end_time > 0, end_time / 100, 1)"))
                .outputs(PEAK, PEAK_TIME, INFECTIONS)
                .details(byCompartment(NAME, "The state at each output time.", compartments, time))
                .example("""
                        model: sir
                        parameters:
                          transmission_rate: [0.75, 1, 1.5]
                          end_time: 40
                          output_step: 0.5
                        """);
    }

    @Override
    boolean needsPeriod() {
        return false;
    }

    @Override
    void check(BoundModel bound) {
        bound.initial(0);
    }

    @Override
    void solve(CompartmentModel model, Point point, Results results) {
        double endTime = point.number(Trajectory.END_TIME);
        double outputStep = point.number(Trajectory.OUTPUT_STEP);
        Optional<DetailRows> rows = results.details(NAME);
        rows.ifPresent(table -> table.expect(OutputTimes.count(0, endTime, outputStep)));
        Trajectory.Result result = rows.isPresent()
                ? Trajectory.solve(model.at(point), endTime, outputStep, writing(rows.get()))
                : Trajectory.solve(model.at(point), endTime);
        results.set(PEAK, result.peakInfected());
        results.set(PEAK_TIME, result.peakTime());
        results.set(INFECTIONS, result.infections());
    }
}
