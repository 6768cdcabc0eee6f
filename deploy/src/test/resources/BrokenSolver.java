package broken;

import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.Solver;

public final class BrokenSolver implements Solver {
    @Override
    public SolverDescriptor descriptor() {
        return SolverDescriptor.builder("broken", "Has a bug").build();
    }

    @Override
    public void solve(Point point, Results results) {
        throw new IllegalStateException("a bug");
    }
}
