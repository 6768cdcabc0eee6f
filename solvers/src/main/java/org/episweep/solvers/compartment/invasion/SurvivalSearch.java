package org.episweep.solvers.compartment.invasion;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.linear.DenseLu;
import org.episweep.solvers.numerics.ode.Curve;
import org.episweep.solvers.numerics.ode.Integrator;
import org.episweep.solvers.numerics.ode.Timeline;
import org.episweep.solvers.numerics.ode.Variation;

/**
 * The largest constant or periodic solution of the {@link Survival} equations. They are concave, so Newton's method
 * from p = 1 comes down to it and never to the solution at zero, and it does not stall near the threshold.
 */
public final class SurvivalSearch {
    private static final int MAX_ITERATIONS = 120;
    private static final double TOLERANCE = 1e-13;

    private final Survival equations;
    private final int size;
    private double[] monodromy = {};
    private double change = Double.POSITIVE_INFINITY;

    public SurvivalSearch(Survival equations) {
        this.equations = equations;
        size = equations.sparsity().size();
    }

    /** The solution for constant rates. */
    public double[] constant() {
        return converge(p -> {
            double[] jacobian = new double[equations.sparsity().entries()];
            double[] step = new double[size];
            equations.check(0, p);
            equations.jacobian(0, p, jacobian);
            equations.slope(0, p, step);
            solve(equations.sparsity().dense(jacobian), 0, p, step);
            return IntStream.range(0, size).mapToDouble(i -> p[i] + step[i]).toArray();
        });
    }

    /** The periodic solution at the ends of this period. */
    public double[] periodic(Timeline backwards) {
        return converge(p -> {
            Integrator integrator = new Integrator(equations, p, TOLERANCE);
            if (change > 1e-3) {
                int[] all = IntStream.range(0, size).toArray();
                Variation variation = new Variation(equations, new Curve(integrator, backwards), all);
                monodromy = variation
                        .across(variation.coarsest(), false, (matrix, state) -> {})
                        .matrix();
            } else {
                integrator.cross(backwards);
            }
            double[] next = integrator.state();
            double[] step =
                    IntStream.range(0, size).mapToDouble(i -> next[i] - p[i]).toArray();
            solve(monodromy, 1, p, step);
            // This equals p + step, but without the cancellation when a bad season leaves p tiny.
            for (int k = 0; k < monodromy.length; k++) {
                next[k / size] += monodromy[k] * step[k % size];
            }
            return next;
        });
    }

    private double[] converge(UnaryOperator<double[]> improve) {
        double[] p = new double[size];
        Arrays.fill(p, 1);
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            double[] next = improve.apply(p);
            double previous = change;
            double absolute = 0;
            change = 0;
            for (int i = 0; i < size; i++) {
                // A step past zero is rounding, and zero itself is the solution to stay away from.
                next[i] = Math.min(1, next[i] < 0 ? 1e-3 * p[i] : next[i]);
                absolute = Math.max(absolute, Math.abs(next[i] - p[i]));
                change =
                        next[i] == p[i] ? change : Math.max(change, Math.abs(next[i] - p[i]) / Math.max(next[i], p[i]));
            }
            p = next;
            boolean stalled = change > previous / 2 && (change <= 1e-9 || (absolute <= 1e-13 && iteration > 60));
            if (change <= 1e-11 || stalled) {
                return p;
            }
        }
        throw notConverged();
    }

    /** Replaces b with the solution x of (diagonal - matrix) x = b, working in sizes relative to p. */
    private void solve(double[] matrix, double diagonal, double[] p, double[] b) {
        double[] sizes = Arrays.stream(p).map(value -> Math.max(value, 1e-200)).toArray();
        DenseLu system = new DenseLu(size);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                system.row(i)[j] = (i == j ? diagonal : 0) - matrix[i * size + j] * (sizes[j] / sizes[i]);
            }
            b[i] /= sizes[i];
        }
        if (!system.factor()) {
            throw notConverged();
        }
        system.solve(b);
        Arrays.setAll(b, i -> b[i] * sizes[i]);
    }

    private static SolveFailedException notConverged() {
        return new SolveFailedException("the outbreak probability did not converge");
    }
}
