package org.episweep.jobs.sweep.point;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.episweep.jobs.data.SweepData;
import org.episweep.solvers.inference.likelihood.DataRow;
import org.episweep.solvers.inference.likelihood.Likelihood;
import org.episweep.solvers.inference.likelihood.Observation;

/**
 * Compares some rows of the data with the current values of a point. It is for one thread. This class itself serves data whose
 * formulas read only a solver's outputs, and so have no read-outs to bring up to date.
 */
class Comparison {
    final SweepData data;
    final Likelihood likelihood;
    final List<DataRow> rows;

    /** For each row, the values of the read-outs. */
    final double[][] readouts;

    Comparison(SweepData data, Likelihood likelihood, List<DataRow> rows) {
        this.data = data;
        this.likelihood = likelihood;
        this.rows = rows;
        readouts = new double[rows.size()][data.observationModel().readouts().size()];
    }

    /** Sets the outputs of the solver that the data are compared with, and keeps whatever that work gives for {@link #update}. */
    void solveForOutputs(SolverRunner solver, SolverRunner.Purpose purpose) {
        solver.solve(purpose);
    }

    /** Brings the comparison up to date with the point's current values. The methods below then describe those values. */
    void update(SolverRunner.Purpose purpose) {}

    double logLikelihood() {
        return likelihood.logLikelihood(rows, readouts);
    }

    /** Gives the likelihood the parameters that go with this row, if they differ between rows. */
    void prepareFor(int row) {}

    /** If a filter has run, what its particles predict of each cell, by the cell's index among {@link Observation#allIn}. */
    Optional<Map<Integer, Observation.Summary>> filtered() {
        return Optional.empty();
    }

    /** Describes each observation whose probability is 0. */
    Stream<Likelihood.Impossibility> impossible() {
        return likelihood.impossible(rows, readouts);
    }

    /** A warning for the point's row, if there is one. */
    Optional<String> warning() {
        return Optional.empty();
    }

    /** The number of particles in the latest run, or 0 if there is no filter. */
    int particles() {
        return 0;
    }

    /** The least effective number of particles in the latest run, or NaN if there is no filter. */
    double fewestEffective() {
        return Double.NaN;
    }

    /** Checks the rows against the point's current values, and returns the warnings. */
    List<String> check() {
        return List.of();
    }
}
