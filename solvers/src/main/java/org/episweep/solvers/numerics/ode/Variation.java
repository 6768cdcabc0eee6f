package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.episweep.solvers.numerics.linear.Jump;
import org.episweep.solvers.numerics.linear.Sparsity;

/**
 * Solves the variational equation along a stored solution. The result shows how small perturbations of chosen amounts
 * at the start affect those amounts at the end. Over one period of a cycle, it is the monodromy matrix.
 */
public final class Variation {
    /**
     * The most equations for which the Jacobian is stored. A larger system supplies only products of its Jacobian with
     * vectors.
     */
    private static final int MAX_STORED_JACOBIAN_SIZE = 400;

    /** The most doubles used to cache the curve's states at the nodes of a mesh, which is 64 MB. */
    private static final int MAX_CACHED_VALUES = 8_000_000;

    /**
     * How many of the curve's steps make one mesh step in a large system. A curve has 12 correct digits, but a Floquet
     * multiplier needs only 6.
     */
    private static final int JOINED_STEPS = 4;

    private final OdeSystem system;
    private final Curve curve;
    private final Timeline steps;
    private final int[] amounts;
    private final double[] state;
    private final Map<Integer, List<Jump>> jumps = new HashMap<>();

    /** Linearises the system along a curve, in the amounts that have the given ascending indices. */
    public Variation(OdeSystem system, Curve curve, int[] amounts) {
        this.system = system;
        this.curve = curve;
        this.amounts = amounts;
        steps = curve.steps(amounts.length > Mesh.MAX_CARRIED_WHOLE ? JOINED_STEPS : 1);
        state = new double[system.size()];
    }

    /** The coarsest mesh worth trying. It follows the curve's own steps, and is accurate enough for Newton's method. */
    public Mesh coarsest() {
        double[] norms = new double[steps.pieces()];
        IntToDoubleFunction middle = piece -> (steps.start(piece) + steps.end(piece)) / 2;
        if (system.size() > MAX_STORED_JACOBIAN_SIZE) {
            Arrays.setAll(
                    norms,
                    piece -> 2 * system.fastestRate(middle.applyAsDouble(piece), stateAt(middle.applyAsDouble(piece))));
            return Mesh.explicit(steps, norms, system.backend());
        }
        JacobianSubmatrix entries = new JacobianSubmatrix();
        double[] values = new double[entries.kept.length];
        Arrays.setAll(norms, piece -> entries.sparsity.norm(entries.at(middle.applyAsDouble(piece), values)));
        return Mesh.coarsest(steps, norms, entries.sparsity, system.backend());
    }

    /**
     * Solves the variational equation on a mesh for all perturbations at once, and returns the fundamental matrix.
     *
     * @param cooperative whether the Jacobian never has a negative entry off its diagonal
     * @param constraint after each step, receives the matrix (row after row) to correct in place, and the state at that
     *     time
     */
    public Propagator across(Mesh mesh, boolean cooperative, BiConsumer<double[], double[]> constraint) {
        JacobianSubmatrix entries = new JacobianSubmatrix();
        Propagator propagator = new Propagator(mesh, entries.sparsity, cooperative);
        double[][] values = new double[mesh.weights().length][entries.kept.length];
        mesh.forEachStep(
                (index, width, times) -> {
                    for (int node = 0; node < times.length; node++) {
                        entries.at(times[node], values[node]);
                    }
                    propagator.step(width, values);
                    propagator.constrain(matrix -> constraint.accept(matrix, state));
                },
                cut -> jumpsAt(cut).forEach(propagator::take));
        return propagator;
    }

    /**
     * Whether {@link #vectors} should be used on the given mesh, because the system is too large for {@link #across}.
     */
    public boolean carriesVectors(Mesh mesh) {
        return mesh.carriesVectors(amounts.length) || system.size() > MAX_STORED_JACOBIAN_SIZE;
    }

    /**
     * Returns a propagator that solves the variational equation for one perturbation at a time, on a mesh of explicit
     * steps.
     */
    public VectorPropagator vectors(Mesh mesh) {
        long nodes = (long) mesh.steps() * mesh.weights().length;
        double[][] kept = new double[nodes * state.length <= MAX_CACHED_VALUES ? (int) nodes : 0][];
        double[] change = new double[state.length];
        double[] slope = new double[state.length];
        boolean leading = Arrays.stream(amounts).allMatch(index -> index < amounts.length);
        return new VectorPropagator(
                mesh,
                amounts.length,
                (node, time, x, out) -> {
                    if (node < kept.length && kept[node] == null) {
                        kept[node] = stateAt(time).clone();
                    }
                    double[] now = node < kept.length ? kept[node] : stateAt(time);
                    if (leading) {
                        System.arraycopy(x, 0, change, 0, x.length);
                        system.product(time, now, change, slope);
                        System.arraycopy(slope, 0, out, 0, x.length);
                        return;
                    }
                    for (int i = 0; i < x.length; i++) {
                        change[amounts[i]] = x[i];
                    }
                    system.product(time, now, change, slope);
                    for (int i = 0; i < x.length; i++) {
                        out[i] = slope[amounts[i]];
                    }
                },
                this::jumpsAt);
    }

    /**
     * The logarithm of the dominant Floquet multiplier. The Jacobian must never have a negative entry off its diagonal.
     */
    public double logRadius(Mesh mesh) {
        return carriesVectors(mesh)
                ? vectors(mesh)
                        .logRadius(DoubleStream.generate(() -> 1)
                                .limit(amounts.length)
                                .toArray())
                : across(mesh, true, (matrix, now) -> {}).logRadius();
    }

    /**
     * The linearised jumps at a cut of the mesh's timeline, restricted to the chosen amounts. They are computed once
     * and cached.
     */
    private List<Jump> jumpsAt(int cut) {
        return jumps.computeIfAbsent(
                cut,
                absent -> system
                        .jumpSlopes(
                                steps.mark(cut),
                                curve.before(
                                        cut == 0 ? 0 : curve.steps().pieceAt(Math.nextDown(steps.end(cut - 1))) + 1))
                        .stream()
                        .map(jump -> jump.within(amounts))
                        .toList());
    }

    /** The curve's state at a time, in an array that the next call overwrites. */
    private double[] stateAt(double time) {
        curve.at(time, state);
        return state;
    }

    /** Evaluates the submatrix of the Jacobian whose rows and columns are the chosen amounts. */
    private final class JacobianSubmatrix {
        final Sparsity sparsity = system.sparsity().within(amounts);
        final int[] kept = system.sparsity().entriesWithin(amounts);
        final double[] all = new double[system.sparsity().entries()];

        double[] at(double time, double[] values) {
            system.jacobian(time, stateAt(time), all);
            for (int i = 0; i < kept.length; i++) {
                values[i] = all[kept[i]];
            }
            return values;
        }
    }
}
