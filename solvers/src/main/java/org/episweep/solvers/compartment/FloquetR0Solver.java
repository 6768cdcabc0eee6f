package org.episweep.solvers.compartment;

import java.util.List;
import org.episweep.schemas.Column;
import org.episweep.schemas.Internal;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.compartment.invasion.DiseaseFree;
import org.episweep.solvers.compartment.model.BoundModel;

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
    SolverDescriptor.Builder describe(List<String> compartments, List<String> infected) {
        return SolverDescriptor.builder(
                        FloquetR0.NAME, "R0 and the growth rate of a compartment model, seasonal or not.")
                .outputs(R0, R0_AVERAGED, GROWTH_RATE)
                .example("""
                        model: seiqhr
                        parameters:
                          beta0: {from: 0.05, to: 0.25, step: 0.05}
                          season_length: [12, 365]
                        """);
    }

    @Override
    boolean needsPeriod() {
        return true;
    }

    @Override
    void check(BoundModel bound) {
        DiseaseFree.check(bound);
    }

    @Override
    void solve(CompartmentModel model, Point point, Results results) {
        FloquetR0.Result result = FloquetR0.solve(model.at(point));
        results.set(R0, result.r0());
        results.set(R0_AVERAGED, result.r0Averaged());
        results.set(GROWTH_RATE, result.growthRate());
    }
}
