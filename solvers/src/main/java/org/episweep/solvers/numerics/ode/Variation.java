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

/** How small changes to some amounts at the start of a solution carry through to its end: the variational equation. */
public final class Variation {
    /** Past this size, a system's Jacobian is not written out. */
    private static final int MAX_WRITTEN_OUT = 400;

    private static final int MAX_KEPT = 8_000_000;

    /** A curve has 12 digits and a multiplier needs 6, so where steps are dear each spans so many of the curve's. */
    private static final int JOINED_STEPS = 4;

    private final OdeSystem system;
    private final Curve curve;
    private final Timeline steps;
    private final int[] amounts;
    private final double[] state;
    private final Map<Integer, List<Jump>> jumps = new HashMap<>();

    /** Linearises along a curve, in the amounts of these ascending indices. */
    public Variation(OdeSystem system, Curve curve, int[] amounts) {
        this.system = system;
        this.curve = curve;
        this.amounts = amounts;
        steps = curve.steps(amounts.length > Mesh.MAX_CARRIED_WHOLE ? JOINED_STEPS : 1);
        state = new double[system.size()];
    }

    /** A mesh that follows the curve's own steps, and is fine enough for Newton's method. */
    public Mesh coarsest() {
        double[] norms = new double[steps.pieces()];
        IntToDoubleFunction middle = piece -> (steps.start(piece) + steps.end(piece)) / 2;
        if (system.size() > MAX_WRITTEN_OUT) {
            Arrays.setAll(
                    norms,
                    piece -> 2 * system.fastestRate(middle.applyAsDouble(piece), stateAt(middle.applyAsDouble(piece))));
            return Mesh.explicit(steps, norms);
        }
        Entries entries = new Entries();
        double[] values = new double[entries.kept.length];
        Arrays.setAll(norms, piece -> entries.sparsity.norm(entries.at(middle.applyAsDouble(piece), values)));
        return Mesh.coarsest(steps, norms, entries.sparsity);
    }

    /**
     * Solves it on a mesh, for every change at once.
     *
     * @param cooperative whether more of one amount never slows another
     * @param constraint corrects the matrix, stored row after row, given the state at the end of each step
     */
    public Propagator across(Mesh mesh, boolean cooperative, BiConsumer<double[], double[]> constraint) {
        Entries entries = new Entries();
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

    /** Whether {@link #vectors} suits a mesh, and not {@link #across}. */
    public boolean carriesVectors(Mesh mesh) {
        return mesh.carriesVectors(amounts.length) || system.size() > MAX_WRITTEN_OUT;
    }

    /** Solves it on a mesh of explicit steps, for one change at a time. */
    public VectorPropagator vectors(Mesh mesh) {
        long nodes = (long) mesh.steps() * mesh.weights().length;
        double[][] kept = new double[nodes * state.length <= MAX_KEPT ? (int) nodes : 0][];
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

    /** The log of the largest multiplier, where more of one amount never slows another. */
    public double logRadius(Mesh mesh) {
        return carriesVectors(mesh)
                ? vectors(mesh)
                        .logRadius(DoubleStream.generate(() -> 1)
                                .limit(amounts.length)
                                .toArray())
                : across(mesh, true, (matrix, now) -> {}).logRadius();
    }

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

    private double[] stateAt(double time) {
        curve.at(time, state);
        return state;
    }

    /** The Jacobian's entries among the amounts. */
    private final class Entries {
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
