package org.episweep.jobs.sweep.point;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.sweep.design.PointInputs;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.schemas.Column;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolverOptions;
import org.episweep.solvers.capability.CompiledReadouts;
import org.episweep.solvers.capability.ParticleModel;
import org.episweep.solvers.inference.likelihood.DataRow;
import org.episweep.solvers.inference.likelihood.FitTable;
import org.episweep.solvers.inference.likelihood.Likelihood;
import org.episweep.solvers.inference.likelihood.Observation;
import org.episweep.solvers.inference.likelihood.ParticleFilter;
import org.episweep.solvers.inference.likelihood.ReadoutPlan;
import org.jspecify.annotations.Nullable;

/**
 * Computes {@code log_likelihood} and the {@code fit} table at the current values of a point. It selects the point's
 * rows of the data, and hands them to a {@link Comparison}.
 */
final class LikelihoodRunner {
    private final SweepData data;

    /** The solver whose table or model the data are compared with, or null if they are compared with outputs alone. */
    private final @Nullable SolverRunner solver;

    /** The solvers whose outputs the data's formulas read. */
    private final List<SolverRunner> read;

    private final PointValues values;
    private final Likelihood likelihood;
    private final int[] parameterSlots;
    private final int outputSlot;
    private final Function<List<DataRow>, Comparison> comparisonOf;
    private final Map<List<Object>, Comparison> bySelection = new HashMap<>();

    /** Whether {@link #arguments} will be asked for, so that a filter must keep a particle's history. */
    private boolean keepsArguments;

    /** Prepares to compare a sweep's data with its solvers. */
    LikelihoodRunner(
            Sweep sweep,
            SweepData data,
            List<SolverRunner> solvers,
            SolverOptions options,
            PointInputs inputs,
            PointValues values) {
        this.data = data;
        this.values = values;
        solver = solvers.stream()
                .filter(each ->
                        data.hasKeys() && each.member().ownName(data.table()).isPresent())
                .findFirst()
                .orElse(null);
        read = solvers.stream()
                .filter(each -> data.hasConditions()
                        && each.member().outputs().stream().map(Column::name).anyMatch(data.namesRead()::contains))
                .toList();
        likelihood = new Likelihood(data.observationModel());
        parameterSlots = values.slotsReadBy(data, data.observationModel().parameterNames());
        outputSlot = values.slotOfColumn(SweepData.LOG_LIKELIHOOD.name());
        Function<List<DataRow>, Comparison> ofOneCondition = solver == null
                ? rows -> new Comparison(data, likelihood, rows)
                : comparisonsWith(solver, sweep.options(), options);
        comparisonOf = !data.hasConditions()
                ? ofOneCondition
                : rows -> new ConditionsComparison(
                        data,
                        likelihood,
                        rows,
                        ofOneCondition,
                        this::solveCondition,
                        sweep.descriptor().stochastic(),
                        inputs,
                        values);
    }

    private Function<List<DataRow>, Comparison> comparisonsWith(
            SolverRunner compared, Sweep.Options keys, SolverOptions options) {
        ReadoutPlan plan = data.readoutPlan();
        if (plan == null) {
            return rows -> new TableComparison(data, compared, likelihood, rows);
        }
        ParticleModel random = data.particles().orElse(null);
        if (random == null) {
            CompiledReadouts.Reader reader = plan.readouts().open(options);
            return rows -> new ModelComparison(data, compared, likelihood, rows, values, reader);
        }
        ParticleModel.Source source = random.open(options);
        boolean usesData = keys.posterior() == null || !keys.posterior().priorOnly();
        ParticleFilter.Extra forAnswer =
                keys.details().stream().anyMatch(table -> table.name().equals(FitTable.NAME))
                        ? ParticleFilter.Extra.PREDICTIONS
                        : ParticleFilter.Extra.NOTHING;
        Function<SolverRunner.Purpose, ParticleFilter.Extra> wanted = purpose -> keepsArguments
                ? ParticleFilter.Extra.HISTORY
                : purpose == SolverRunner.Purpose.ANSWER ? forAnswer : ParticleFilter.Extra.NOTHING;
        return rows -> new FilterComparison(data, compared, likelihood, rows, values, source, usesData, wanted);
    }

    /** Solves one condition: first for the outputs that the data's formulas read, and then for the read-outs. */
    private double[] solveCondition(Comparison comparison, SolverRunner.Purpose purpose) {
        for (SolverRunner each : read) {
            each.solve(purpose);
        }
        double[] parameters = values.numbersIn(parameterSlots);
        likelihood.setParameters(parameters);
        comparison.update(purpose);
        return parameters;
    }

    /** Whether a solver's outputs depend on the data, as they do when they come from a filter's particles. */
    boolean filters(SolverRunner any) {
        return any.equals(solver) && data.particles().isPresent();
    }

    /** Says whether {@link #arguments} will follow the next evaluations. */
    void keepArguments(boolean keep) {
        keepsArguments = keep;
    }

    /** Makes the point invalid if the data have no rows for it, so that no solver runs in vain. */
    void requireRows() {
        var unused = selected();
    }

    /** Runs any of the sweep's solvers. The one that the data are compared with gives its predictions in the same run. */
    void solve(SolverRunner any, SolverRunner.Purpose purpose) {
        if (any.equals(solver)) {
            likelihood.setParameters(values.numbersIn(parameterSlots));
            selected().solveForOutputs(any, purpose);
        } else {
            any.solve(purpose);
        }
    }

    /** Sets {@code log_likelihood} to that of the data, and returns it. */
    double compute(SolverRunner.Purpose purpose) {
        Comparison comparison = selected();
        likelihood.setParameters(values.numbersIn(parameterSlots));
        comparison.update(purpose);
        values.numbers()[outputSlot] = comparison.logLikelihood();
        return values.numbers()[outputSlot];
    }

    /** Writes the {@code fit} table for the values at which {@link #compute} last ran. */
    void writeFit(DetailRows out) {
        Comparison comparison = selected();
        comparison
                .filtered()
                .ifPresentOrElse(
                        summaries ->
                                data.fitTable().write(data.observationModel(), comparison.rows, summaries, false, out),
                        () -> data.fitTable()
                                .write(likelihood, comparison.rows, comparison.readouts, comparison::prepareFor, out));
    }

    /** Writes a posterior's {@code fit} table, from summaries by the index of each of {@link #observations}. */
    void writePosteriorFit(Map<Integer, Observation.Summary> summaries, boolean withParetoK, DetailRows out) {
        data.fitTable().write(data.observationModel(), selected().rows, summaries, withParetoK, out);
    }

    /** Every cell of the current point's data. */
    List<Observation> observations() {
        return Observation.allIn(selected().rows, data.observationModel());
    }

    /** The arguments that {@link #compute} last gave some of {@link #observations}, with {@link Observation#MAX_ARGUMENTS} for each. */
    double[] arguments(int first, int count) {
        Comparison comparison = selected();
        int measures = data.observationModel().measures().size();
        double[] arguments = new double[count * Observation.MAX_ARGUMENTS];
        for (int i = 0; i < count; i++) {
            int row = (first + i) / measures;
            comparison.prepareFor(row);
            likelihood.copyArguments(
                    comparison.rows.get(row),
                    (first + i) % measures,
                    comparison.readouts[row],
                    arguments,
                    i * Observation.MAX_ARGUMENTS);
        }
        return arguments;
    }

    /** Gives an action the comparison of each condition, or the only one, while the point has the values that go with it. */
    void forEachCondition(Consumer<Comparison> action) {
        if (selected() instanceof ConditionsComparison conditions) {
            conditions.forEach(action);
        } else {
            action.accept(selected());
        }
    }

    /** Describes the first observation that was impossible when {@link #compute} last ran, if there was one. */
    Optional<String> firstImpossible() {
        return selected()
                .impossible()
                .findFirst()
                .map(found -> found.observation() + ", where " + found.distribution());
    }

    /** Names each observation that was impossible when {@link #compute} last ran. */
    Stream<String> impossible() {
        return selected().impossible().map(Likelihood.Impossibility::observation);
    }

    /** The number of particles with which {@link #compute} last ran, or 0 if there is no filter. */
    int particles() {
        return selected().particles();
    }

    /** A warning about the values at which {@link #compute} last ran, if there is one. */
    Optional<String> warning() {
        return selected().warning();
    }

    private Comparison selected() {
        List<Object> selection = values.selection(data.selectors());
        return bySelection.computeIfAbsent(selection, first -> {
            String problem = data.problemWith(selection);
            if (problem != null) {
                throw new InvalidPointException(problem);
            }
            return comparisonOf.apply(data.rows().get(selection));
        });
    }
}
