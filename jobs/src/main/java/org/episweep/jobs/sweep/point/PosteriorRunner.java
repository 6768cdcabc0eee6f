package org.episweep.jobs.sweep.point;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.episweep.jobs.sweep.design.PointInputs;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.file.PosteriorRequest;
import org.episweep.jobs.sweep.point.PointModel.DrawValues;
import org.episweep.schemas.Column;
import org.episweep.schemas.ValueType;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.inference.likelihood.FitTable;
import org.episweep.solvers.inference.likelihood.Observation;
import org.episweep.solvers.inference.likelihood.Target;
import org.episweep.solvers.inference.posterior.Posterior;
import org.episweep.solvers.inference.posterior.SamplerSettings;
import org.episweep.solvers.numerics.distribution.CentralInterval;
import org.episweep.solvers.numerics.random.LogWeights;
import org.episweep.solvers.numerics.random.Medians;
import org.episweep.solvers.numerics.random.Moments;
import org.episweep.solvers.numerics.random.OrderStatistics;
import org.jspecify.annotations.Nullable;

/** Runs a sweep's {@code posterior} at the current point, and fills the point's row and detail tables from the draws. */
final class PosteriorRunner {
    private final PosteriorRequest request;
    private final PointModel model;
    private final OutputCalculator outputs;
    private final PointInputs inputs;
    private final PointValues values;
    private final List<String> ranges;
    private final List<Column> reported;

    PosteriorRunner(
            Sweep sweep,
            PosteriorRequest request,
            @Nullable EquationRunner equation,
            OutputCalculator outputs,
            PointInputs inputs,
            PointValues values) {
        this.request = request;
        this.outputs = outputs;
        this.inputs = inputs;
        this.values = values;
        model = new PointModel(sweep, request, equation, outputs, inputs, values);
        ranges = sweep.options().targets().stream()
                .filter(target -> target.isRange() && !request.priorOnly())
                .map(Target::name)
                .toList();
        reported = PointModel.reportedColumns(sweep, request);
    }

    PointModel model() {
        return model;
    }

    /** Finds the posterior, and returns a warning about it or null. */
    @Nullable
    String solve(long id, Scheduler scheduler) {
        outputs.clear();
        inputs.requireValidApartFromUnknowns();
        model.prior().requireValid();
        LikelihoodRunner likelihood = model.likelihood();
        List<Observation> observations = likelihood == null ? List.of() : likelihood.observations();
        long reserved = (long) request.draws() * DescribedDraws.passesFor(request.draws(), observations.size());
        SamplerSettings settings = new SamplerSettings(
                model.prior().names(), ranges, request.draws(), request.maxEvaluations(), reserved, values.seed());
        DescribedDraws described = scheduler.withWorkers(
                id, model, PointSolver::model, workers -> DescribedDraws.of(workers, settings, observations));
        setMedians(described.draws());
        setSummaries(described.posterior());
        setDiagnostics(described);
        setLeaveOneOut(observations, described.observations());
        outputs.ownRows(PosteriorRequest.DRAWS).ifPresent(rows -> writeDraws(described, rows));
        TargetRunner targets = outputs.targets();
        if (targets != null) {
            outputs.ownRows(Target.TABLE.name())
                    .ifPresent(rows -> targets.write(summariseTargets(described.draws()), rows));
        }
        if (likelihood != null) {
            outputs.ownRows(FitTable.NAME)
                    .ifPresent(
                            rows -> likelihood.writePosteriorFit(described.observations(), !request.priorOnly(), rows));
        }
        return described.posterior().warning();
    }

    private void setMedians(List<DrawValues> draws) {
        for (int i = 0; i < reported.size(); i++) {
            int index = i;
            int slot = values.slotOfColumn(reported.get(i).name());
            double[] numbers =
                    draws.stream().mapToDouble(draw -> draw.numbers()[index]).toArray();
            values.numbers()[slot] = Medians.ofNumbers(numbers, reported.get(i).type() == ValueType.COUNT);
            values.objects()[slot] = Medians.ofObjects(
                    draws.stream().map(draw -> draw.objects()[index]).toList());
        }
    }

    private void setSummaries(Posterior posterior) {
        Map<String, double[]> sortedByName = new HashMap<>();
        for (PosteriorRequest.SummaryColumn summary : request.summaryColumns()) {
            int index = model.prior().names().indexOf(summary.unknown());
            double[] sorted = sortedByName.computeIfAbsent(
                    summary.unknown(),
                    name -> OrderStatistics.sorted(posterior.draws().stream()
                            .mapToDouble(draw -> draw.particle().values()[index])
                            .toArray()));
            set(
                    summary.column(),
                    switch (summary.statistic()) {
                        case MEAN -> Moments.of(sorted).mean();
                        case SD -> Math.sqrt(Moments.of(sorted).variance());
                        case LOW -> OrderStatistics.quantile(sorted, CentralInterval.TAIL);
                        case HIGH -> OrderStatistics.quantile(sorted, 1 - CentralInterval.TAIL);
                    });
        }
    }

    private void setDiagnostics(DescribedDraws described) {
        Posterior posterior = described.posterior();
        set(
                PosteriorRequest.LOG_EVIDENCE,
                request.priorOnly() ? Double.NaN : posterior.evidence().log());
        set(
                PosteriorRequest.LOG_EVIDENCE_SE,
                request.priorOnly() ? Double.NaN : posterior.evidence().standardError());
        set(PosteriorRequest.RHAT, posterior.rhat());
        set(PosteriorRequest.EFFECTIVE_DRAWS, posterior.effectiveDraws());
        set(PosteriorRequest.EVALUATIONS, (double) described.evaluations());
        set(PosteriorRequest.FAILED_EVALUATIONS, (double) posterior.failedEvaluations());
    }

    /** The score is a sum over the observations, and its standard error comes from their spread (Vehtari, Gelman and Gabry 2017). */
    private void setLeaveOneOut(List<Observation> observations, Map<Integer, Observation.Summary> summaries) {
        Moments scores = new Moments();
        for (int i = 0; i < observations.size() && !request.priorOnly(); i++) {
            Observation.Summary summary = summaries.get(i);
            if (summary != null && summary.leftOut() != null) {
                scores.add(summary.leftOut().logDensity(), observations.get(i).multiplicity());
            }
        }
        set(PosteriorRequest.ELPD_LOO, scores.count() > 0 ? scores.total() : Double.NaN);
        set(
                PosteriorRequest.ELPD_LOO_SE,
                scores.count() > 1 ? Math.sqrt(scores.count() * scores.variance()) : Double.NaN);
    }

    private void writeDraws(DescribedDraws described, DetailRows rows) {
        int[] stored = IntStream.range(0, reported.size())
                .filter(i -> rows.table().columns().contains(reported.get(i)))
                .toArray();
        for (int draw = 0; draw < described.draws().size(); draw++) {
            DrawValues drawn = described.draws().get(draw);
            rows.add(draw).add(described.posterior().draws().get(draw).chain());
            for (int index : stored) {
                if (drawn.objects()[index] instanceof String text) {
                    rows.add(text);
                } else {
                    rows.addOrNull(drawn.numbers()[index]);
                }
            }
            rows.add(drawn.logPrior());
        }
    }

    /** Each target's row has the medians over the draws, and in its last column the log of the mean density. */
    private static double[][] summariseTargets(List<DrawValues> draws) {
        double[][] rows = new double[draws.get(0).targets().length][draws.get(0).targets()[0].length];
        for (int i = 0; i < rows.length; i++) {
            int target = i;
            Arrays.setAll(rows[target], column -> {
                double[] numbers = draws.stream()
                        .mapToDouble(draw -> draw.targets()[target][column])
                        .toArray();
                return column == rows[target].length - 1
                        ? LogWeights.logMean(numbers)
                        : Medians.ofNumbers(numbers, false);
            });
        }
        return rows;
    }

    private void set(Column column, double value) {
        values.numbers()[values.slotOfColumn(column.name())] = value;
    }
}
