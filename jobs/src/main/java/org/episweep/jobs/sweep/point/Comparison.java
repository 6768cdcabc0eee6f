package org.episweep.jobs.sweep.point;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.episweep.jobs.data.SweepData;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.inference.likelihood.DataRow;
import org.episweep.solvers.inference.likelihood.Likelihood;

/** Compares some rows of the data with the current values of a point. It is for one thread. */
abstract class Comparison {
    final SweepData data;
    final SolverRunner solver;
    final Likelihood likelihood;
    final List<DataRow> rows;

    /** For each row, the values of the read-outs. */
    final double[][] readouts;

    Comparison(SweepData data, SolverRunner solver, Likelihood likelihood, List<DataRow> rows) {
        this.data = data;
        this.solver = solver;
        this.likelihood = likelihood;
        this.rows = rows;
        readouts = new double[rows.size()][data.observationModel().readouts().size()];
    }

    /** Sets the solver's own outputs, and keeps whatever that work gives for {@link #update}. */
    void solveForOutputs(SolverRunner.Purpose purpose) {
        solver.solve(purpose);
    }

    /** Brings the comparison up to date with the point's current values. The methods below then describe those values. */
    abstract void update(SolverRunner.Purpose purpose);

    double logLikelihood() {
        return likelihood.logLikelihood(rows, readouts);
    }

    void writeFit(DetailRows out) {
        data.fitTable().write(likelihood, rows, readouts, out);
    }

    /** Describes each observation whose probability is 0. */
    Stream<Likelihood.Impossibility> impossible() {
        return likelihood.impossible(rows, readouts);
    }

    /** A warning for the point's row, if there is one. */
    Optional<String> warning() {
        return Optional.empty();
    }
}
