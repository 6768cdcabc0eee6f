package org.episweep.solvers.compartment;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.episweep.schemas.Column;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.compartment.invasion.DiseaseFree;

/** Offers {@link FloquetR0} to sweeps. */
@Internal
public final class FloquetR0Solver extends CompartmentSolver {
    private static final long serialVersionUID = 1;

    private static final Column R0 = Column.number(
            "r0", "", "Wang and Zhao's R0; the next-generation value if there is no period. Null if it diverges.");
    private static final Column R0_AVERAGED =
            Column.number("r0_averaged", "", "The next-generation value for the time averages of F and V.");
    private static final Column GROWTH_RATE = Column.number(
            "growth_rate", "per unit time", "The dominant Floquet exponent of infection at the disease-free state.");

    @Override
    Adapter adapter(Context context) {
        return new ForModel(context.unlessTaken(FloquetR0.AT_TIME));
    }

    private record ForModel(Optional<Parameter> atTime) implements Adapter {
        @Override
        public SolverDescriptor.Builder describe() {
            return SolverDescriptor.builder(
                            FloquetR0.NAME, "R0 and the growth rate of a compartment model, seasonal or not.")
                    .version(2)
                    .parameters(atTime.stream().toArray(Parameter[]::new))
                    .outputs(R0, R0_AVERAGED, GROWTH_RATE)
                    .example("""
                        model: seiqhr
                        parameters:
                          beta0: {from: 0.05, to: 0.25, step: 0.05}
                          season_length: [12, 365]
                        """);
        }

        @Override
        public List<String> check(Scenario scenario, Point point) {
            return DiseaseFree.warnings(
                    FloquetR0.bound(scenario, time(point)), time(point).isEmpty());
        }

        @Override
        public void solve(Scenario scenario, Point point, Results results) {
            FloquetR0.Result result = FloquetR0.solve(scenario, time(point));
            results.set(R0, result.r0());
            results.set(R0_AVERAGED, result.r0Averaged());
            results.set(GROWTH_RATE, result.growthRate());
        }

        private OptionalDouble time(Point point) {
            return atTime.isPresent() ? optional(point, atTime.get()) : OptionalDouble.empty();
        }
    }
}
