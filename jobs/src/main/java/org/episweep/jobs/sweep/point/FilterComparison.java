package org.episweep.jobs.sweep.point;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.schemas.Words;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.capability.ParticleModel;
import org.episweep.solvers.inference.likelihood.DataRow;
import org.episweep.solvers.inference.likelihood.Likelihood;
import org.episweep.solvers.inference.likelihood.ModelPredictions;
import org.episweep.solvers.inference.likelihood.Observation;
import org.episweep.solvers.inference.likelihood.ParticleFilter;
import org.episweep.solvers.inference.likelihood.ReadoutPlan;
import org.jspecify.annotations.Nullable;

/** Compares the data with a random model, through a {@link ParticleFilter}. The solver's own outputs come from the same particles. */
final class FilterComparison extends Comparison {
    /** With fewer effective particles than this at some time, the estimates rest on a handful of runs. */
    private static final int FEW_PARTICLES = 10;

    private final SolverRunner solver;
    private final PointValues values;
    private final ParticleModel.Source source;
    private final ParticleFilter filter;
    private final Function<SolverRunner.Purpose, ParticleFilter.Extra> wanted;
    private final int[] extraSlots;

    /** The slots of all that decides the weights, beside the solver's own parameters. */
    private final int[] otherSlots;

    private final int fewestSlot;
    private final double lastTime;

    private ParticleFilter.@Nullable Estimate latest;
    private ParticleFilter.Extra latestExtra = ParticleFilter.Extra.NOTHING;
    private double[] latestOthers = {};

    /**
     * Prepares to filter some rows.
     *
     * @param wanted says what a run of the filter is to give, beside the likelihood
     */
    FilterComparison(
            SweepData data,
            SolverRunner solver,
            Likelihood likelihood,
            List<DataRow> rows,
            PointValues values,
            ParticleModel.Source source,
            boolean usesData,
            Function<SolverRunner.Purpose, ParticleFilter.Extra> wanted) {
        super(data, likelihood, rows);
        this.solver = solver;
        this.values = values;
        this.source = source;
        this.wanted = wanted;
        ReadoutPlan plan = Objects.requireNonNull(data.readoutPlan());
        ModelPredictions layout = new ModelPredictions(data.observationModel(), plan, rows);
        lastTime = layout.lastTime();
        filter = new ParticleFilter(likelihood, layout, rows, usesData);
        extraSlots = values.slotsReadBy(data, plan.extraNames());
        otherSlots = values.slotsReadBy(
                data,
                Stream.of(plan.extraNames(), data.observationModel().parameterNames())
                        .flatMap(List::stream)
                        .toList());
        fewestSlot = values.slotOfColumn(SweepData.FEWEST_EFFECTIVE.name());
    }

    @Override
    void solveForOutputs(SolverRunner same, SolverRunner.Purpose purpose) {
        update(purpose);
    }

    @Override
    void update(SolverRunner.Purpose purpose) {
        ParticleFilter.Extra extra = wanted.apply(purpose);
        if (latest != null
                && solver.isSolvedBy(this, purpose)
                && extra == latestExtra
                && Arrays.equals(latestOthers, values.numbersIn(otherSlots))) {
            solver.solve(purpose);
        } else {
            latest = null;
            latestExtra = extra;
            latestOthers = values.numbersIn(otherSlots);
            solver.solveAfresh(purpose, this::filter, this);
        }
        values.numbers()[fewestSlot] = estimate().fewestEffective();
    }

    private void filter(Point point, Results results) {
        ModelComparison.requireEndAfterData(data, lastTime, values);
        ParticleFilter.Estimate estimate =
                filter.run(source, point, values.numbersIn(extraSlots), latestExtra, results);
        if (estimate.impossible() != null) {
            results.clear();
        }
        System.arraycopy(estimate.history(), 0, readouts, 0, estimate.history().length);
        latest = estimate;
    }

    @Override
    double logLikelihood() {
        return estimate().logLikelihood();
    }

    @Override
    Optional<Map<Integer, Observation.Summary>> filtered() {
        return Optional.of(estimate().predictions());
    }

    @Override
    List<String> check() {
        return Stream.of(
                        data.particles().orElseThrow().check(solver.point()).stream(),
                        data.checkFirstRows(rows, solver.point()).stream())
                .flatMap(warnings -> warnings)
                .toList();
    }

    @Override
    double fewestEffective() {
        return estimate().fewestEffective();
    }

    @Override
    Stream<Likelihood.Impossibility> impossible() {
        return Stream.ofNullable(estimate().impossible())
                .map(observation -> new Likelihood.Impossibility(
                        observation + " in any particle, unless more replicates find one", "no particle explains it"));
    }

    @Override
    Optional<String> warning() {
        ParticleFilter.Estimate estimate = estimate();
        if (estimate.impossible() != null) {
            return Optional.of("log_likelihood is -inf, because in every particle " + estimate.impossible()
                    + "; raise replicates, or allow for such a value in observe");
        }
        return estimate.fewestEffective() >= FEW_PARTICLES
                ? Optional.empty()
                : Optional.of("only " + Words.number(estimate.fewestEffective(), 2)
                        + " particles are effective at "
                        + data.observationModel().describeTime(estimate.timeOfFewest())
                        + ", so the results are noisy; raise replicates, or check the data there");
    }

    @Override
    int particles() {
        return estimate().particles();
    }

    private ParticleFilter.Estimate estimate() {
        return Objects.requireNonNull(latest);
    }
}
