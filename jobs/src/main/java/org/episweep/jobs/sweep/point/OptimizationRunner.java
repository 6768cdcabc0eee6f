package org.episweep.jobs.sweep.point;

import java.util.List;
import java.util.function.Function;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.jobs.sweep.file.Optimization;
import org.episweep.schemas.Column;
import org.episweep.solvers.inference.Objective;
import org.episweep.solvers.inference.ParameterSpace;
import org.episweep.solvers.inference.search.Optimizer;
import org.episweep.solvers.numerics.random.RandomStreams;

/** Runs a sweep's {@code optimize} at the current point, by giving a {@link PointObjective} to the {@link Optimizer}. */
final class OptimizationRunner {
    /** The index from which the seed of the starts is derived. Points have indices from 0, and the sample has -1. */
    private static final long STARTS_STREAM = -2;

    private final PointObjective objective;
    private final PointValues values;
    private final List<Function<double[], ParameterSpace.Dimension>> bounds;
    private final List<Column> standardErrorColumns;
    private final Optimizer.Settings settings;

    OptimizationRunner(Optimization optimization, long sweepSeed, PointObjective objective, PointValues values) {
        this.objective = objective;
        this.values = values;
        bounds = optimization.unknowns().stream()
                .map(unknown -> unknown.bind(values::slotOfVariable))
                .toList();
        standardErrorColumns = optimization.standardErrorColumns();
        settings = new Optimizer.Settings(
                optimization.objective().toString(),
                optimization.maximize(),
                optimization.isFit(),
                objective.isStochastic(),
                optimization.starts(),
                RandomStreams.derive(sweepSeed, STARTS_STREAM));
    }

    Objective objective() {
        return objective;
    }

    /** Puts the unknowns in the middle of their bounds, so that the point can be checked without a search. */
    void moveToMiddle() {
        objective.moveTo(space().dimensions().stream()
                .mapToDouble(unknown -> unknown.valueAt(0.5))
                .toArray());
    }

    /** Searches, leaves the unknowns at the optimum, and sets the columns that describe the search. */
    void solve(long id, Scheduler scheduler) {
        ParameterSpace space = space();
        Optimizer.Optimum optimum = scheduler.withWorkers(
                id,
                objective(),
                PointSolver::objective,
                workers -> Optimizer.optimize(workers, space, settings, values.seed()));
        set(Optimization.EVALUATIONS, (double) optimum.evaluations());
        set(Optimization.STARTS_AGREEING, optimum.startsAgreeing());
        values.objects()[values.slotOfColumn(Optimization.AT_BOUND.name())] =
                optimum.atBound().isEmpty() ? null : String.join(", ", optimum.atBound());
        for (int i = 0; i < standardErrorColumns.size(); i++) {
            set(standardErrorColumns.get(i), optimum.standardErrors()[i]);
        }
        objective.moveTo(optimum.values());
    }

    private ParameterSpace space() {
        return new ParameterSpace(
                bounds.stream().map(unknown -> unknown.apply(values.numbers())).toList());
    }

    private void set(Column column, double value) {
        values.numbers()[values.slotOfColumn(column.name())] = value;
    }
}
