package org.episweep.jobs.sweep.point;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.schemas.Words;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.SolverOptions;
import org.episweep.solvers.capability.AdvisingSolver;
import org.episweep.solvers.capability.CompiledReadouts;
import org.episweep.solvers.inference.likelihood.DataRow;
import org.episweep.solvers.inference.likelihood.Likelihood;
import org.episweep.solvers.inference.likelihood.ModelPredictions;
import org.episweep.solvers.inference.likelihood.Observation;
import org.episweep.solvers.inference.likelihood.ObservationFamily;
import org.episweep.solvers.inference.likelihood.ReadoutPlan;
import org.episweep.solvers.inference.likelihood.TablePredictions;
import org.jspecify.annotations.Nullable;

/**
 * Computes {@code log_likelihood} and the {@code fit} table at the current values of a point. It selects the point's
 * rows of the data, gets their predictions from the solver, and passes both to the {@link Likelihood}.
 */
final class LikelihoodRunner {
    private final SweepData data;
    private final SolverRunner solver;
    private final PointValues values;
    private final Likelihood likelihood;
    private final int[] parameterSlots;
    private final int outputSlot;

    private final Function<List<DataRow>, Predictions> predictionsFor;
    private final Map<List<Object>, Predictions> bySelection = new HashMap<>();

    /** Some rows of the data, with the values of the read-outs at each. */
    private abstract class Predictions {
        final List<DataRow> rows;
        final double[][] readouts;

        Predictions(List<DataRow> rows) {
            this.rows = rows;
            readouts =
                    new double[rows.size()][data.observationModel().readouts().size()];
        }

        /** Brings the read-outs up to date with the point's current values. */
        abstract void update(SolverRunner.Purpose purpose);

        /** Sets the solver's own outputs, and keeps whatever that work gives for {@link #update}. */
        void solveForOutputs(SolverRunner.Purpose purpose) {
            solver.solve(purpose);
        }
    }

    /** Predictions from the rows of the solver's detail table. */
    private final class FromTable extends Predictions {
        private final TablePredictions source;

        FromTable(List<DataRow> rows) {
            super(rows);
            source = new TablePredictions(
                    data.observationModel(),
                    rows,
                    solver.member().solver() instanceof AdvisingSolver advising
                            ? advising.adviceOnMissingRow(
                                    solver.member().ownName(data.table()).orElseThrow())
                            : Optional.empty());
        }

        @Override
        void update(SolverRunner.Purpose purpose) {
            solver.solve(purpose);
            source.read(solver.rows(data.table(), purpose).orElseThrow(), data.table(), readouts);
        }
    }

    /** Predictions from solving the model at the data's times. They are kept while the model's inputs stay the same. */
    private final class FromModel extends Predictions {
        private final ReadoutPlan plan;
        private final CompiledReadouts.Reader reader;
        private final ModelPredictions source;
        private final int[] extraSlots;
        private long solvedRevision = -1;
        private double[] solvedExtraValues = {};

        FromModel(List<DataRow> rows, ReadoutPlan plan, CompiledReadouts.Reader reader) {
            super(rows);
            this.plan = plan;
            this.reader = reader;
            source = new ModelPredictions(data.observationModel(), plan, rows);
            extraSlots = values.slotsOf(plan.extraNames());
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
        void solveForOutputs(SolverRunner.Purpose purpose) {
            if (solver.isSolved(purpose) && isCurrent()) {
                solver.solve(purpose);
            } else {
                solver.solveAfresh(purpose, this::read);
            }
        }

        private boolean isCurrent() {
            return solvedRevision == solver.revision()
                    && Arrays.equals(solvedExtraValues, values.numbersIn(extraSlots));
        }

        private void read(Point point, @Nullable Results results) {
            solvedRevision = -1;
            requireEndAfterData();
            solvedExtraValues = values.numbersIn(extraSlots);
            source.read(reader, point, solvedExtraValues, readouts, results);
            solvedRevision = solver.revision();
        }

        private void requireEndAfterData() {
            String end = plan.endParameter();
            if (end != null && values.number(end) < source.lastTime()) {
                throw new InvalidPointException(
                        end + " is " + Words.number(values.number(end)) + ", and the data go on to "
                                + Words.number(source.lastTime()) + "; leave it out, or cut the data");
            }
        }
    }

    /** Prepares to compare the data with one solver. */
    LikelihoodRunner(SweepData data, SolverRunner solver, SolverOptions options, PointValues values) {
        this.data = data;
        this.solver = solver;
        this.values = values;
        likelihood = new Likelihood(data.observationModel());
        parameterSlots = values.slotsOf(data.observationModel().parameterNames());
        outputSlot = values.slotOfColumn(SweepData.LOG_LIKELIHOOD.name());

        ReadoutPlan plan = data.readoutPlan();
        if (plan == null) {
            predictionsFor = FromTable::new;
        } else {
            CompiledReadouts.Reader reader = plan.readouts().open(options);
            predictionsFor = rows -> new FromModel(rows, plan, reader);
        }
    }

    /** Makes the point invalid if the data have no rows for it, so that no solver runs in vain. */
    void requireRows() {
        var unused = selected();
    }

    /** Runs any of the sweep's solvers. The one that the data are compared with gives its predictions in the same run. */
    void solve(SolverRunner any, SolverRunner.Purpose purpose) {
        if (any.equals(solver)) {
            selected().solveForOutputs(purpose);
        } else {
            any.solve(purpose);
        }
    }

    /** Sets {@code log_likelihood} to that of the data, and returns it. */
    double compute(SolverRunner.Purpose purpose) {
        Predictions predictions = selected();
        predictions.update(purpose);
        likelihood.setParameters(values.numbersIn(parameterSlots));
        values.numbers()[outputSlot] = likelihood.logLikelihood(predictions.rows, predictions.readouts);
        return values.numbers()[outputSlot];
    }

    /** Writes the {@code fit} table for the values at which {@link #compute} last ran. */
    void writeFit(DetailRows out) {
        Predictions predictions = selected();
        data.fitTable().write(likelihood, predictions.rows, predictions.readouts, out);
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
        Predictions predictions = selected();
        int measures = data.observationModel().measures().size();
        double[] arguments = new double[count * Observation.MAX_ARGUMENTS];
        for (int i = 0; i < count; i++) {
            int row = (first + i) / measures;
            likelihood.copyArguments(
                    predictions.rows.get(row),
                    (first + i) % measures,
                    predictions.readouts[row],
                    arguments,
                    i * Observation.MAX_ARGUMENTS);
        }
        return arguments;
    }

    /** Checks the data against the model at the current point, and returns the warnings. */
    List<String> checkData() {
        if (data.observationModel().measures().get(0).family() == ObservationFamily.FREQUENCY
                && selected() instanceof FromTable table) {
            solver.solve(SolverRunner.Purpose.TRIAL);
            return table
                    .source
                    .warnOfAscertainment(solver.rows(data.table(), SolverRunner.Purpose.TRIAL)
                            .orElseThrow())
                    .stream()
                    .toList();
        }
        return data.checkFirstRows(solver.point());
    }

    /** Describes the first observation that was impossible when {@link #compute} last ran, if there was one. */
    Optional<String> firstImpossible() {
        Predictions predictions = selected();
        return likelihood.firstImpossible(predictions.rows, predictions.readouts);
    }

    /** Names each observation that was impossible when {@link #compute} last ran. */
    Stream<String> impossible() {
        Predictions predictions = selected();
        return likelihood.impossible(predictions.rows, predictions.readouts).map(Likelihood.Impossibility::observation);
    }

    private Predictions selected() {
        List<Object> selection = values.selection(data.selectors());
        return bySelection.computeIfAbsent(selection, first -> {
            String problem = data.problemWith(selection);
            if (problem != null) {
                throw new InvalidPointException(problem);
            }
            return predictionsFor.apply(data.rows().get(selection));
        });
    }
}
