package org.episweep.jobs.sweep.point;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.sweep.design.DrawsTable;
import org.episweep.jobs.sweep.design.PointInputs;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.design.Variable;
import org.episweep.jobs.sweep.file.PosteriorRequest;
import org.episweep.schemas.Column;
import org.episweep.schemas.Status;
import org.episweep.solvers.inference.posterior.BayesianModel;
import org.episweep.solvers.inference.posterior.Particle;
import org.jspecify.annotations.Nullable;

/** The current point of a sweep with {@code posterior}, as the sampler sees it. */
final class PointModel implements BayesianModel {
    private static final double[] NO_MISSES = {};

    /**
     * All that the results need to know of one draw.
     *
     * @param numbers the value in each of {@link #reportedSlots}, and likewise {@code objects} for texts and lists
     * @param targets as {@link TargetRunner#rows} gives them
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record DrawValues(double[] numbers, @Nullable Object[] objects, double logPrior, double[][] targets)
            implements Serializable {}

    private final PointPrior prior;
    private final @Nullable EquationRunner equation;
    private final OutputCalculator outputs;
    private final PointValues values;
    private final boolean priorOnly;
    private final boolean stochastic;
    private final int[] reportedSlots;
    private final int likelihoodSlot;
    private final Runnable solve = this::solve;

    PointModel(
            Sweep sweep,
            PosteriorRequest request,
            @Nullable EquationRunner equation,
            OutputCalculator outputs,
            PointInputs inputs,
            PointValues values) {
        this.equation = equation;
        this.outputs = outputs;
        this.values = values;
        prior = new PointPrior(sweep.variables(), inputs, values);
        priorOnly = request.priorOnly();
        stochastic = sweep.descriptor().stochastic();
        reportedSlots = reportedColumns(sweep, request).stream()
                .mapToInt(column -> values.slotOfColumn(column.name()))
                .toArray();
        likelihoodSlot = values.slotOfColumn(SweepData.LOG_LIKELIHOOD.name());
    }

    /** The columns of {@code points} whose values differ from draw to draw. */
    static List<Column> reportedColumns(Sweep sweep, PosteriorRequest request) {
        List<Column> outputs = Sweep.storedOutputs(sweep.descriptor());
        return Stream.concat(
                        DrawsTable.variables(sweep.variables()).stream().map(Variable::column),
                        outputs.stream()
                                .limit(outputs.size() - request.columns().size()))
                .toList();
    }

    @Override
    public PointPrior prior() {
        return prior;
    }

    @Override
    public Score score(double[] unknowns, long seed) {
        Outcome outcome = evaluate(unknowns, seed);
        if (outcome.status() != Status.OK) {
            return new Score(
                    Double.NEGATIVE_INFINITY, NO_MISSES, outcome.status() == Status.FAILED ? outcome.message() : null);
        }
        TargetRunner targets = outputs.targets();
        if (priorOnly || targets == null) {
            return new Score(priorOnly ? 0 : values.numbers()[likelihoodSlot], NO_MISSES, null);
        }
        return new Score(targets.withoutRanges(), targets.misses(), null);
    }

    @Override
    public List<String> obstacles(double[] unknowns, long seed) {
        Outcome outcome = evaluate(unknowns, seed);
        return outcome.status() == Status.OK
                ? outputs.impossibilities()
                : List.of("the row would be " + outcome.status().label() + ", because " + outcome.message());
    }

    /** Repeats a draw's evaluation, after which {@link #drawValues} and {@link #likelihood} describe it. */
    void repeat(Particle draw) {
        evaluate(draw.values(), draw.seed())
                .rethrow("the solver accepted a draw once, and refused it the second time: ");
    }

    DrawValues drawValues(Particle draw) {
        TargetRunner targets = outputs.targets();
        return new DrawValues(
                values.numbersIn(reportedSlots),
                Arrays.stream(reportedSlots)
                        .mapToObj(slot -> values.objects()[slot])
                        .toArray(),
                prior.logDensity(draw.values()),
                targets == null ? new double[0][] : targets.rows());
    }

    /** The comparison with the data, or null if the sweep has only targets. */
    @Nullable
    LikelihoodRunner likelihood() {
        return outputs.likelihood();
    }

    private Outcome evaluate(double[] unknowns, long seed) {
        long pointSeed = values.seed();
        // With the same seed, a deterministic solver that reads no unknown is solved only once.
        values.setSeed(stochastic ? seed : pointSeed);
        prior.moveTo(unknowns);
        Outcome outcome = Outcome.of(solve);
        values.setSeed(pointSeed);
        return outcome;
    }

    private void solve() {
        if (equation != null) {
            equation.solve();
        }
        outputs.computeWithoutDetails();
    }
}
