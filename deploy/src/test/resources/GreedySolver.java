package greedy;

import org.episweep.schemas.Column;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.Solver;

/** Asks for 8 GB of memory at every point. */
public final class GreedySolver implements Solver {
    private static final Column LENGTH = Column.number("length", "", "Of the array");

    @Override
    public SolverDescriptor descriptor() {
        return SolverDescriptor.builder("greedy", "Runs out of memory")
                .outputs(LENGTH)
                .build();
    }

    @Override
    public void solve(Point point, Results results) {
        results.set(LENGTH, java.util.Arrays.hashCode(new double[1 << 30]));
    }
}
