package org.episweep.jobs.sweep.point;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolverOptions;
import org.episweep.solvers.capability.CompiledReadouts;
import org.episweep.solvers.capability.ParticleModel;
import org.episweep.solvers.inference.likelihood.DataRow;
import org.episweep.solvers.inference.likelihood.FitTable;
import org.episweep.solvers.inference.likelihood.Likelihood;
import org.episweep.solvers.inference.likelihood.Observation;
import org.episweep.solvers.inference.likelihood.ObservationFamily;
import org.episweep.solvers.inference.likelihood.ParticleFilter;
import org.episweep.solvers.inference.likelihood.ReadoutPlan;

/**
 * Computes {@code log_likelihood} and the {@code fit} table at the current values of a point. It selects the point's
 * rows of the data, and hands them to a {@link Comparison}.
 */
final class LikelihoodRunner {
    private final SweepData data;
    private final SolverRunner solver;
    private final PointValues values;
    private final Likelihood likelihood;
    private final int[] parameterSlots;
    private final int outputSlot;

    private final Function<List<DataRow>, Comparison> comparisonOf;
    private final Map<List<Object>, Comparison> bySelection = new HashMap<>();

    /** Whether {@link #arguments} will be asked for, so that a filter must keep a particle's history. */
    private boolean keepsArguments;

    /** Prepares to compare a sweep's data with one solver. */
    LikelihoodRunner(
            Sweep.Options keys, SweepData data, SolverRunner solver, SolverOptions options, PointValues values) {
        this.data = data;
        this.solver = solver;
        this.values = values;
        likelihood = new Likelihood(data.observationModel());
        parameterSlots = values.slotsOf(data.observationModel().parameterNames());
        outputSlot = values.slotOfColumn(SweepData.LOG_LIKELIHOOD.name());

        ReadoutPlan plan = data.readoutPlan();
        ParticleModel random = data.particles().orElse(null);
        if (plan == null) {
            comparisonOf = rows -> new TableComparison(data, solver, likelihood, rows);
        } else if (random == null) {
            CompiledReadouts.Reader reader = plan.readouts().open(options);
            comparisonOf = rows -> new ModelComparison(data, solver, likelihood, rows, values, reader);
        } else {
            ParticleModel.Source source = random.open(options);
            boolean usesData = keys.posterior() == null || !keys.posterior().priorOnly();
            ParticleFilter.Extra forAnswer =
                    keys.details().stream().anyMatch(table -> table.name().equals(FitTable.NAME))
                            ? ParticleFilter.Extra.PREDICTIONS
                            : ParticleFilter.Extra.NOTHING;
            comparisonOf = rows -> new FilterComparison(
                    data,
                    solver,
                    likelihood,
                    rows,
                    values,
                    source,
                    usesData,
                    purpose -> keepsArguments
                            ? ParticleFilter.Extra.HISTORY
                            : purpose == SolverRunner.Purpose.ANSWER ? forAnswer : ParticleFilter.Extra.NOTHING);
        }
    }

    /** Whether a solver's outputs depend on the data, as they do when they come from a filter's particles. */
    boolean conditions(SolverRunner any) {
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
            selected().solveForOutputs(purpose);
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
        selected().writeFit(out);
    }

    /** Writes a posterior's {@code fit} table, from summaries by the index of each of {@link #observations}. */
    void writePosteriorFit(Map<Integer, Observation.Summary> summaries, boolean withParetoK, DetailRows out) {
        data.fitTable().write(data.observationModel(), selected().rows, summaries, withParetoK, out);
    }

    /** Every cell of the current point's data. */
    List<Observation> observations() {
        return Observation.allIn(selected().rows, data.observationModel().measures());
    }

    /** The arguments that {@link #compute} last gave some of {@link #observations}, with {@link Observation#MAX_ARGUMENTS} for each. */
    double[] arguments(int first, int count) {
        Comparison comparison = selected();
        int measures = data.observationModel().measures().size();
        double[] arguments = new double[count * Observation.MAX_ARGUMENTS];
        for (int i = 0; i < count; i++) {
            int row = (first + i) / measures;
            likelihood.copyArguments(
                    comparison.rows.get(row),
                    (first + i) % measures,
                    comparison.readouts[row],
                    arguments,
                    i * Observation.MAX_ARGUMENTS);
        }
        return arguments;
    }

    /** Checks the data against the model at the current point, and returns the warnings. */
    List<String> checkData() {
        if (data.observationModel().measures().get(0).family() == ObservationFamily.FREQUENCY
                && selected() instanceof TableComparison table) {
            return table.warnOfAscertainment().stream().toList();
        }
        return Stream.concat(
                        data.particles().stream().flatMap(random -> random.check(solver.point()).stream()),
                        data.checkFirstRows(solver.point()).stream())
                .toList();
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
        return selected() instanceof FilterComparison filter ? filter.particles() : 0;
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
