package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.episweep.solvers.numerics.linear.Jump;
import org.episweep.solvers.numerics.linear.Sparsity;

/**
 * A chain of stages, y[i]' = g(t) y[i] + r (y[i - 1] - y[i]), in which the last stage keeps what it gets. Each event
 * triples every stage. The total grows at the rate g, and a unit in stage 0 spreads out by the Poisson distribution.
 */
record LinearChain(int stages, double rate, DoubleUnaryOperator growth) implements OdeSystem {
    @Override
    public Sparsity sparsity() {
        return new Sparsity(
                stages,
                IntStream.range(1, 2 * stages).map(k -> k / 2).toArray(),
                IntStream.range(1, 2 * stages).map(k -> (k - 1) / 2).toArray());
    }

    @Override
    public void slope(double t, double[] y, double[] out) {
        for (int i = 0; i < stages; i++) {
            out[i] = diagonal(t, i) * y[i] + (i > 0 ? rate * y[i - 1] : 0);
        }
    }

    @Override
    public void jacobian(double t, double[] y, double[] out) {
        Arrays.setAll(out, entry -> entry % 2 == 0 ? diagonal(t, entry / 2) : rate);
    }

    @Override
    public void jump(int mark, double[] y) {
        Arrays.setAll(y, i -> 3 * y[i]);
    }

    @Override
    public List<Jump> jumpSlopes(int mark, double[] y) {
        int[] all = linearWhenTiny();
        return List.of(new Jump(
                new Sparsity(stages, all, all),
                Arrays.stream(all).mapToDouble(i -> 2).toArray()));
    }

    @Override
    public int[] linearWhenTiny() {
        return IntStream.range(0, stages).toArray();
    }

    private double diagonal(double t, int stage) {
        return growth.applyAsDouble(t) - (stage < stages - 1 ? rate : 0);
    }
}
