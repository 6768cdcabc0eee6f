package org.episweep.jobs.sweep.point;

import java.util.List;
import java.util.Optional;
import org.episweep.jobs.data.SweepData;
import org.episweep.solvers.capability.AdvisingSolver;
import org.episweep.solvers.inference.likelihood.DataRow;
import org.episweep.solvers.inference.likelihood.Likelihood;
import org.episweep.solvers.inference.likelihood.ObservationFamily;
import org.episweep.solvers.inference.likelihood.TablePredictions;

/** Compares the data with the rows of a solver's detail table. */
final class TableComparison extends Comparison {
    private final SolverRunner solver;
    private final TablePredictions source;

    TableComparison(SweepData data, SolverRunner solver, Likelihood likelihood, List<DataRow> rows) {
        super(data, likelihood, rows);
        this.solver = solver;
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

    /** Solves the point, and warns if the data's frequencies seem to leave out the outcomes that could not be seen. */
    @Override
    List<String> check() {
        if (data.observationModel().measures().get(0).family() != ObservationFamily.FREQUENCY) {
            return List.of();
        }
        solver.solve(SolverRunner.Purpose.TRIAL);
        return source
                .warnOfAscertainment(
                        solver.rows(data.table(), SolverRunner.Purpose.TRIAL).orElseThrow())
                .stream()
                .toList();
    }
}
