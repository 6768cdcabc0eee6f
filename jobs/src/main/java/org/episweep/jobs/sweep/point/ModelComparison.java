package org.episweep.jobs.sweep.point;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.capability.CompiledReadouts;
import org.episweep.solvers.inference.likelihood.DataRow;
import org.episweep.solvers.inference.likelihood.Likelihood;
import org.episweep.solvers.inference.likelihood.ModelPredictions;
import org.episweep.solvers.inference.likelihood.ReadoutPlan;
import org.jspecify.annotations.Nullable;

/** Compares the data with a model that is solved at their times. The predictions are kept while the model's inputs stay the same. */
final class ModelComparison extends Comparison {
    private final SolverRunner solver;
    private final PointValues values;
    private final CompiledReadouts.Reader reader;
    private final ModelPredictions source;
    private final int[] extraSlots;

    private long solvedRevision = -1;
    private double[] solvedExtraValues = {};

    ModelComparison(
            SweepData data,
            SolverRunner solver,
            Likelihood likelihood,
            List<DataRow> rows,
            PointValues values,
            CompiledReadouts.Reader reader) {
        super(data, likelihood, rows);
        this.solver = solver;
        this.values = values;
        this.reader = reader;
        ReadoutPlan plan = Objects.requireNonNull(data.readoutPlan());
        source = new ModelPredictions(data.observationModel(), plan, rows);
        extraSlots = values.slotsReadBy(data, plan.extraNames());
    }

    /** Makes the point invalid if its run would end before the data do. */
    static void requireEndAfterData(SweepData data, double lastTime, PointValues values) {
        String end = data.endParameter().orElse(null);
        if (end != null && values.number(end) < lastTime) {
            throw new InvalidPointException(end + " is " + Words.number(values.number(end)) + ", and the data go on to "
                    + data.observationModel().describeTime(lastTime) + "; leave " + end
                    + " out, or remove the later rows");
        }
    }

    @Override
    void update(SolverRunner.Purpose purpose) {
        Point point = solver.point();
        if (!isCurrent()) {
            solver.runNamingSolver(() -> {
                point.requireValid();
                read(point, null);
            });
        }
    }

    @Override
    void solveForOutputs(SolverRunner same, SolverRunner.Purpose purpose) {
        if (solver.isSolvedBy(this, purpose) && isCurrent()) {
            solver.solve(purpose);
        } else {
            solver.solveAfresh(purpose, this::read, this);
        }
    }

    @Override
    List<String> check() {
        return data.checkFirstRows(rows, solver.point());
    }

    private boolean isCurrent() {
        return solvedRevision == solver.revision() && Arrays.equals(solvedExtraValues, values.numbersIn(extraSlots));
    }

    private void read(Point point, @Nullable Results results) {
        solvedRevision = -1;
        requireEndAfterData(data, source.lastTime(), values);
        solvedExtraValues = values.numbersIn(extraSlots);
        source.read(reader, point, solvedExtraValues, readouts, results);
        solvedRevision = solver.revision();
    }
}
