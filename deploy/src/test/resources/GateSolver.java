package gate;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.episweep.schemas.Column;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.Solver;

/** Waits at one point for as long as a file exists, and says which process is waiting, so that a test can kill it. */
public final class GateSolver implements Solver {
    private static final Parameter X = Parameter.number("x", Domain.FINITE, "", "The input");
    private static final Parameter GATE = Parameter.choice("gate", List.of(), "The file to wait for");
    private static final Column NOISE = Column.number("noise", "", "From the point's seed");
    private static final Table PAIR = Table.of("pair", "Two rows", Column.number("value", "", "x and -1 - x"));

    @Override
    public SolverDescriptor descriptor() {
        return SolverDescriptor.builder("gate", "Waits")
                .parameters(X, GATE)
                .outputs(NOISE)
                .details(PAIR)
                .build();
    }

    @Override
    public void solve(Point point, Results results) {
        Path gate = Path.of(point.text(GATE));
        if (point.number(X) == 55 && Files.exists(gate)) {
            gate.resolveSibling(ProcessHandle.current().pid() + ".waiting")
                    .toFile()
                    .mkdir();
            for (int i = 0; i < 6000 && Files.exists(gate); i++) {
                LockSupport.parkNanos(50_000_000);
            }
        }
        results.set(NOISE, (double) point.seed());
        results.details("pair").ifPresent(rows -> rows.add(point.number(X)).add(-1 - point.number(X)));
    }
}
