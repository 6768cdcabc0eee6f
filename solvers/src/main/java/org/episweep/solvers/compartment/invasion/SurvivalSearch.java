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
 * The largest constant or periodic solution of the {@link Survival} equations. They are concave, so Newton's method
 * from p = 1 comes down to it and never to the solution at zero, and it does not stall near the threshold.
 */
public final class SurvivalSearch {
    private static final int MAX_ITERATIONS = 120;
    private static final double TOLERANCE = 1e-13;

    /** Plain iteration will do while each change is at most this share of the last. */
    private static final double FORGETFUL = 0.02;

    private final Survival equations;
    private final int size;
    private double[] monodromy = {};
    private @Nullable UnaryOperator<double[]> carried;
    private boolean newton;
    private double previous = Double.POSITIVE_INFINITY;
    private double change = Double.POSITIVE_INFINITY;

    private SurvivalSearch(Survival equations) {
        this.equations = equations;
        size = equations.size();
    }

    /** The chance that the line of one case of a type, which arrives at this time, never dies out. */
    public static double chance(Invasion invasion, int first, double time) {
        BitSet reached = invasion.reach().from(Reach.only(first));
        BitSet growing = new BitSet();
        invasion.blocks().stream()
                .filter(block -> reached.get(block.member()) && Floquet.grows(block))
                .forEach(block -> growing.set(block.member()));
        if (growing.isEmpty()) {
            return 0;
        }
        reached.and(invasion.reach().to(growing));
        int[] types = reached.stream().toArray();
        SurvivalSearch search = new SurvivalSearch(new Survival(invasion, types));
        Timeline cycle = invasion.cycle();
        return (invasion.varies()
                        ? search.periodic(cycle.backwardsFrom(Operator.mod(time, cycle.length())))
                        : search.constant())
                [Arrays.binarySearch(types, first)];
    }

    /** The solution for constant rates. */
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

    /** The periodic solution at the ends of this period. */
    private double[] periodic(Timeline backwards) {
        return converge(p -> {
            Integrator integrator = new Integrator(equations, p, TOLERANCE);
            // Over a long period the start is soon forgotten, and a large system has no need of Newton's method.
            newton |= size <= Mesh.MAX_CARRIED_WHOLE || change > FORGETFUL * previous;
            if (newton && (change > 1e-3 || carried == null)) {
                linearise(new Variation(
                        equations,
                        new Curve(integrator, backwards),
                        IntStream.range(0, size).toArray()));
            } else {
                integrator.cross(backwards);
            }
            double[] next = integrator.state();
            if (carried != null) {
                // This equals p + step, but without the cancellation when a bad season leaves p tiny.
                double[] effect = carried.apply(newtonStep(
                        carried,
                        p,
                        IntStream.range(0, size)
                                .mapToDouble(i -> next[i] - p[i])
                                .toArray()));
                Arrays.setAll(next, i -> next[i] + effect[i]);
            }
            return next;
        });
    }

    private void linearise(Variation variation) {
        Mesh mesh = variation.coarsest();
        if (variation.carriesVectors(mesh)) {
            VectorPropagator vectors = variation.vectors(mesh);
            monodromy = new double[0];
            carried = x -> vectors.across(x.clone(), unchanged -> {});
            return;
        }
        double[] matrix = variation.across(mesh, false, (entries, state) -> {}).matrix();
        monodromy = matrix;
        carried = x -> {
            double[] product = new double[size];
            for (int k = 0; k < matrix.length; k++) {
                product[k / size] += matrix[k] * x[k % size];
            }
            return product;
        };
    }

    private double[] newtonStep(UnaryOperator<double[]> map, double[] p, double[] miss) {
        if (monodromy.length > 0) {
            solve(monodromy, 1, p, miss);
            return miss;
        }
        UnaryOperator<double[]> absolute = x -> IntStream.range(0, size)
                .mapToDouble(i -> x[i] * Math.max(p[i], 1e-200))
                .toArray();
        UnaryOperator<double[]> relative = x -> IntStream.range(0, size)
                .mapToDouble(i -> x[i] / Math.max(p[i], 1e-200))
                .toArray();
        return absolute.apply(Krylov.solve(
                        x -> {
                            double[] end = relative.apply(map.apply(absolute.apply(x)));
                            Arrays.setAll(end, i -> x[i] - end[i]);
                            return end;
                        },
                        relative.apply(miss),
                        1e-7)
                .orElseThrow(SurvivalSearch::notConverged));
    }

    private double[] converge(UnaryOperator<double[]> improve) {
        double[] p = new double[size];
        Arrays.fill(p, 1);
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            double[] next = improve.apply(p);
            previous = change;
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
