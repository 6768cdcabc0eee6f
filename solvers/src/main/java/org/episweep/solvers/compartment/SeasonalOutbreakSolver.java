package org.episweep.solvers.compartment;

import java.util.List;
import org.episweep.schemas.Column;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.compartment.invasion.DiseaseFree;

/** Offers {@link SeasonalOutbreak} to sweeps. */
@Internal
public final class SeasonalOutbreakSolver extends CompartmentSolver {
    private static final long serialVersionUID = 1;

    private static final Column OUTBREAK =
            Column.number("outbreak_probability", "", "The chance that the branching process never dies out.");
    private static final Column EXTINCTION = Column.number("extinction_probability", "", "The chance that it does.");

    @Override
    Adapter adapter(Context context) {
        return new ForModel(SeasonalOutbreak.introducedInto(context.model()));
    }

    private record ForModel(Parameter introducedInto) implements Adapter {
        @Override
        public SolverDescriptor.Builder describe() {
            return SolverDescriptor.builder(
                            SeasonalOutbreak.NAME,
                            "The chance of an outbreak in a compartment model, by date of introduction.")
                    .version(2)
                    .parameters(SeasonalOutbreak.INTRODUCTION_TIME, introducedInto, SeasonalOutbreak.INTRODUCTIONS)
                    .outputs(OUTBREAK, EXTINCTION)
                    .example("""
                        model: seiqhr
                        parameters:
                          beta0: 0.3
                          season_length: 365
                          introduction_time: {from: 0, to: 330, step: 30}
                        """);
        }

        @Override
        public List<String> check(Scenario scenario, Point point) {
            return DiseaseFree.warnings(SeasonalOutbreak.bound(scenario), true);
        }

        @Override
        public void solve(Scenario scenario, Point point, Results results) {
            SeasonalOutbreak.Result result = SeasonalOutbreak.solve(
                    scenario,
                    new SeasonalOutbreak.Introduction(
                            point.number(SeasonalOutbreak.INTRODUCTION_TIME),
                            point.text(introducedInto),
                            point.count(SeasonalOutbreak.INTRODUCTIONS)));
            results.set(OUTBREAK, result.outbreakProbability());
            results.set(EXTINCTION, result.extinctionProbability());
        }
    }
}
