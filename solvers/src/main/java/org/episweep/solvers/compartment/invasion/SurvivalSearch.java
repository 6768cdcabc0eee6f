package org.episweep.solvers.compartment.invasion;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.numerics.linear.DenseLu;
import org.episweep.solvers.numerics.linear.Krylov;
import org.episweep.solvers.numerics.linear.Reach;
import org.episweep.solvers.numerics.ode.Curve;
import org.episweep.solvers.numerics.ode.Integrator;
import org.episweep.solvers.numerics.ode.Mesh;
import org.episweep.solvers.numerics.ode.Timeline;
import org.episweep.solvers.numerics.ode.Variation;
import org.episweep.solvers.numerics.ode.VectorPropagator;
import org.jspecify.annotations.Nullable;

/**
 * Finds the largest constant or periodic solution of the {@link SurvivalEquations} equations. They are concave, so Newton's
 * method from p = 1 comes down to that solution and never to the one at zero, and it does not stall near the threshold.
 */
public final class SurvivalSearch {
    private static final int MAX_ITERATIONS = 120;
    /** The integrator's relative error in one step. */
    private static final double TOLERANCE = 1e-13;

    /** Plain iteration of the period map is enough while each change is at most this share of the one before. */
    private static final double FAST_CONTRACTION = 0.02;

    /** Changes to a smaller probability are measured against this. */
    private static final double SMALLEST_SIZE = 1e-200;

    /** The derivative of the period map is recomputed while the relative changes exceed this. */
    private static final double RELINEARISE_ABOVE = 1e-3;

    /** The accuracy of a Newton step that is found without a matrix. */
    private static final double KRYLOV_TOLERANCE = 1e-7;

    /** A relative change of at most this ends the iteration. */
    private static final double CONVERGED = 1e-11;

    /** Relative changes that have stopped shrinking are accepted as rounding up to this size. */
    private static final double STALLED_RELATIVE = 1e-9;

    /** Next to the threshold, absolute changes that have stopped shrinking are accepted up to this size. */
    private static final double STALLED_ABSOLUTE = 1e-13;

    private final SurvivalEquations equations;
    private final int size;
    /** The derivative of the period map as a dense matrix, or empty if it is only applied to vectors. */
    private double[] monodromy = {};
    /** Applies the derivative of the period map to a vector. It is null until Newton's method is needed. */
    private @Nullable UnaryOperator<double[]> applyMonodromy;

    private boolean newton;
    private double previousChange = Double.POSITIVE_INFINITY;
    /** The largest relative change to p in the last iteration. */
    private double change = Double.POSITIVE_INFINITY;

    private SurvivalSearch(SurvivalEquations equations) {
        this.equations = equations;
        size = equations.size();
    }

    /** Returns the chance that the line of one case never dies out, given its type and the time at which it arrives. */
    public static double chance(Invasion invasion, int introducedType, double time) {
        BitSet reached = invasion.reach().from(Reach.only(introducedType));
        BitSet growing = new BitSet();
        invasion.blocks().stream()
                .filter(block -> reached.get(block.anyType()) && Floquet.grows(block))
                .forEach(block -> growing.set(block.anyType()));
        if (growing.isEmpty()) {
            return 0;
        }
        reached.and(invasion.reach().to(growing));
        int[] types = reached.stream().toArray();
        SurvivalSearch search = new SurvivalSearch(new SurvivalEquations(invasion, types));
        Timeline cycle = invasion.cycle();
        return (invasion.varies()
                        ? search.periodic(cycle.backwardsFrom(Operator.mod(time, cycle.length())))
                        : search.constant())
                [Arrays.binarySearch(types, introducedType)];
    }

    /** Returns the solution for constant rates, by Newton's method on the slopes. */
    private double[] constant() {
        return converge(p -> {
            double[] jacobian = new double[equations.sparsity().entries()];
            double[] step = new double[size];
            equations.inspect(0, p);
            equations.jacobian(0, p, jacobian);
            equations.slope(0, p, step);
            solve(equations.sparsity().dense(jacobian), 0, p, step);
            return IntStream.range(0, size).mapToDouble(i -> p[i] + step[i]).toArray();
        });
    }

    /** Returns the periodic solution at the ends of this period, as a fixed point of the map over the period. */
    private double[] periodic(Timeline backwards) {
        return converge(p -> {
            Integrator integrator = new Integrator(equations, p, TOLERANCE);
            // Over a long period the start is soon forgotten, and a large system has no need of Newton's method.
            newton |= size <= Mesh.MAX_CARRIED_WHOLE || change > FAST_CONTRACTION * previousChange;
            if (newton && (change > RELINEARISE_ABOVE || applyMonodromy == null)) {
                linearise(new Variation(
                        equations,
                        new Curve(integrator, backwards),
                        IntStream.range(0, size).toArray()));
            } else {
                integrator.integrate(backwards);
            }
            double[] next = integrator.state();
            if (applyMonodromy != null) {
                // This equals p + step, but without the cancellation when a bad season leaves p tiny.
                double[] effect = applyMonodromy.apply(newtonStep(
                        applyMonodromy,
                        p,
                        IntStream.range(0, size)
                                .mapToDouble(i -> next[i] - p[i])
                                .toArray()));
                Arrays.setAll(next, i -> next[i] + effect[i]);
            }
            return next;
        });
    }

    /** Computes the derivative of the period map from its variational equation. */
    private void linearise(Variation variation) {
        Mesh mesh = variation.coarsest();
        if (variation.carriesVectors(mesh)) {
            VectorPropagator vectors = variation.vectors(mesh);
            monodromy = new double[0];
            applyMonodromy = x -> vectors.across(x.clone(), unchanged -> {});
            return;
        }
        double[] matrix = variation.across(mesh, false, (entries, state) -> {}).matrix();
        monodromy = matrix;
        applyMonodromy = x -> {
            double[] product = new double[size];
            for (int k = 0; k < matrix.length; k++) {
                product[k / size] += matrix[k] * x[k % size];
            }
            return product;
        };
    }

    /**
     * Solves (I - M) step = miss, where {@code map} applies M, the derivative of the period map. It may overwrite
     * {@code miss}.
     */
    private double[] newtonStep(UnaryOperator<double[]> map, double[] p, double[] miss) {
        if (monodromy.length > 0) {
            solve(monodromy, 1, p, miss);
            return miss;
        }
        UnaryOperator<double[]> absolute = x -> IntStream.range(0, size)
                .mapToDouble(i -> x[i] * Math.max(p[i], SMALLEST_SIZE))
                .toArray();
        UnaryOperator<double[]> relative = x -> IntStream.range(0, size)
                .mapToDouble(i -> x[i] / Math.max(p[i], SMALLEST_SIZE))
                .toArray();
        return absolute.apply(Krylov.solve(
                        x -> {
                            double[] end = relative.apply(map.apply(absolute.apply(x)));
                            Arrays.setAll(end, i -> x[i] - end[i]);
                            return end;
                        },
                        relative.apply(miss),
                        KRYLOV_TOLERANCE)
                .orElseThrow(SurvivalSearch::notConverged));
    }

    /** Applies an iteration from p = 1 until p stops changing, and returns p. */
    private double[] converge(UnaryOperator<double[]> improve) {
        double[] p = new double[size];
        Arrays.fill(p, 1);
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            double[] next = improve.apply(p);
            previousChange = change;
            double absolute = 0;
            change = 0;
            for (int i = 0; i < size; i++) {
                // A step past zero is rounding. Shrink p instead, since zero itself is the solution to stay away from.
                next[i] = Math.min(1, next[i] < 0 ? 1e-3 * p[i] : next[i]);
                absolute = Math.max(absolute, Math.abs(next[i] - p[i]));
                change =
                        next[i] == p[i] ? change : Math.max(change, Math.abs(next[i] - p[i]) / Math.max(next[i], p[i]));
            }
            p = next;
            boolean stalled = change > previousChange / 2
                    && (change <= STALLED_RELATIVE || (absolute <= STALLED_ABSOLUTE && iteration > MAX_ITERATIONS / 2));
            if (change <= CONVERGED || stalled) {
                return p;
            }
        }
        throw notConverged();
    }

    /** Replaces b with the solution x of (diagonal I - matrix) x = b, working in sizes relative to p. */
    private void solve(double[] matrix, double diagonal, double[] p, double[] b) {
        double[] sizes =
                Arrays.stream(p).map(value -> Math.max(value, SMALLEST_SIZE)).toArray();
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
