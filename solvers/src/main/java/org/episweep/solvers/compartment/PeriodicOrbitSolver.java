package org.episweep.solvers.compartment;

import java.util.List;
import org.episweep.schemas.Column;
import org.episweep.schemas.Internal;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.compartment.model.BoundModel;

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
            Column.text("compartment", "The compartment's name."),
            Column.number("minimum", "people", "The fewest at one time."),
            Column.number("maximum", "people", "The most at one time."),
            Column.number("mean", "people", "The time average."));
    private static final String SECTION = "section";
    private static final String ORBIT = "orbit";

    @Override
    SolverDescriptor.Builder describe(List<String> compartments, List<String> infected) {
        Column cycle = Column.count("cycle", "", "The number of the period, from 0.");
        Column time = Column.number("time", "time", "The time since the start of the cycle.");
        return SolverDescriptor.builder(
                        PeriodicOrbit.NAME, "The cycle or equilibrium that a compartment model settles to.")
                .parameters(PeriodicOrbit.MAX_PERIOD_MULTIPLE)
                .outputs(PERIOD_MULTIPLE, MINIMUM, MAXIMUM, MEAN, MULTIPLIER)
                .details(
                        EXTREMES,
                        byCompartment(SECTION, "The state at the start of each period.", compartments, cycle),
                        byCompartment(ORBIT, "The state at 200 times a period.", compartments, time)
                                .offByDefault())
                .example("""
                        model: seiqhr
                        parameters:
                          beta0: [0.08, 0.3, 1]
                        """);
    }

    @Override
    boolean needsPeriod() {
        return true;
    }

    @Override
    void check(BoundModel bound) {
        bound.cycle();
        bound.initial(0);
    }

    @Override
    void solve(CompartmentModel model, Point point, Results results) {
        PeriodicOrbit.Result result = PeriodicOrbit.solve(
                model.at(point),
                (int) point.count(PeriodicOrbit.MAX_PERIOD_MULTIPLE),
                writing(results, SECTION).orElse(null),
                writing(results, ORBIT).orElse(null));
        result.periodMultiple().ifPresent(periods -> results.set(PERIOD_MULTIPLE, periods));
        results.set(MINIMUM, result.infected().minimum());
        results.set(MAXIMUM, result.infected().maximum());
        results.set(MEAN, result.infected().mean());
        results.set(MULTIPLIER, result.largestMultiplier());
        results.details(EXTREMES.name())
                .ifPresent(rows -> result.compartments()
                        .forEach((name, range) -> rows.add(name)
                                .add(range.minimum())
                                .add(range.maximum())
                                .add(range.mean())));
    }
}
