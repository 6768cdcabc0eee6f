package org.episweep.jobs.benchmarks;

import org.episweep.schemas.Column;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.Solver;

/** Costs next to nothing, so that a sweep of it measures the pipeline. */
public final class TrivialSolver implements Solver {
    private static final long serialVersionUID = 1;

    private static final Parameter X = Parameter.number("x", Domain.POSITIVE, "", "An axis");
    private static final Parameter Y = Parameter.number("y", Domain.POSITIVE, "", "An axis");
    private static final Parameter Z = Parameter.number("z", Domain.POSITIVE, "", "An axis");
    private static final Column A = Column.number("a", "", "x / (y + z)");
    private static final Column B = Column.number("b", "", "sqrt(x y + z)");

    @Override
    public SolverDescriptor descriptor() {
        return SolverDescriptor.builder("trivial", "Two sums")
                .parameters(X, Y, Z)
                .outputs(A, B)
                .build();
    }

    @Override
    public void solve(Point point, Results results) {
        double x = point.number(X);
        double y = point.number(Y);
        double z = point.number(Z);
        results.set(A, x / (y + z));
        results.set(B, Math.sqrt(x * y + z));
    }
}
