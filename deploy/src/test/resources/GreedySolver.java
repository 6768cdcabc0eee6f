package greedy;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.episweep.schemas.Column;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.Solver;

/** Asks for 8 GB of memory at every point, either itself or on another thread for which it then waits in vain. */
public final class GreedySolver implements Solver {
    private static final Parameter THREAD = Parameter.choice("thread", List.of("own", "other"), "Which thread asks")
            .withDefault("own");
    private static final Column HASH = Column.number("hash", "", "Of the array");

    @Override
    public SolverDescriptor descriptor() {
        return SolverDescriptor.builder("greedy", "Runs out of memory")
                .parameters(THREAD)
                .outputs(HASH)
                .build();
    }

    @Override
    public void solve(Point point, Results results) {
        Runnable allocate = () -> results.set(HASH, Arrays.hashCode(new double[1 << 30]));
        if (point.text(THREAD).equals("own")) {
            allocate.run();
        } else {
            new Thread(allocate).start();
            for (int i = 0; i < 1200; i++) {
                LockSupport.parkNanos(50_000_000);
            }
        }
    }
}
