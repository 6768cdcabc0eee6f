package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.function.BiConsumer;
import org.episweep.solvers.numerics.linear.Sparsity;

/** How small changes to some amounts at the start of a solution carry through to its end: the variational equation. */
public final class Variation {
    private final OdeSystem system;
    private final Curve curve;
    private final Sparsity sparsity;
    private final int[] entries;
    private final double[] state;
    private final double[] jacobian;

    /** Linearises along a curve, in the amounts of these ascending indices. */
    public Variation(OdeSystem system, Curve curve, int[] amounts) {
        this.system = system;
        this.curve = curve;
        sparsity = system.sparsity().within(amounts);
        entries = system.sparsity().entriesWithin(amounts);
        state = new double[system.sparsity().size()];
        jacobian = new double[system.sparsity().entries()];
    }

    /** A mesh at least as fine as the curve's own steps, which is enough for Newton's method. */
    public Mesh coarsest() {
        Timeline steps = curve.steps();
        double[] values = new double[entries.length];
        double[] norms = new double[steps.pieces()];
        Arrays.setAll(norms, piece -> sparsity.norm(sample((steps.start(piece) + steps.end(piece)) / 2, values)));
        return Mesh.coarsest(steps, norms, sparsity);
    }

    /**
     * Solves it on a mesh.
     *
     * @param cooperative whether more of one amount never slows another
     * @param constraint corrects the matrix, stored row after row, given the state at the end of each step
     */
    public Propagator across(Mesh mesh, boolean cooperative, BiConsumer<double[], double[]> constraint) {
        Propagator propagator = new Propagator(mesh, sparsity, cooperative);
        double[][] values = new double[mesh.weights().length][entries.length];
        mesh.forEachStep((index, width, times) -> {
            for (int node = 0; node < times.length; node++) {
                sample(times[node], values[node]);
            }
            propagator.step(width, values);
            propagator.constrain(matrix -> constraint.accept(matrix, state));
        });
        return propagator;
    }

    private double[] sample(double time, double[] values) {
        curve.at(time, state);
        system.jacobian(time, state, jacobian);
        for (int i = 0; i < entries.length; i++) {
            values[i] = jacobian[entries[i]];
        }
        return values;
    }
}
