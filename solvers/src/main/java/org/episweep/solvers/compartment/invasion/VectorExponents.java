package org.episweep.solvers.compartment.invasion;

import java.util.Arrays;
import org.episweep.solvers.numerics.ode.Mesh;
import org.episweep.solvers.numerics.ode.Timeline;
import org.episweep.solvers.numerics.ode.VectorPropagator;
import org.episweep.solvers.numerics.quadrature.GaussRule;

/**
 * The Floquet exponents of a large block on one mesh, found by carrying single vectors through the period in place of
 * the whole monodromy matrix.
 */
final class VectorExponents implements ExponentsOnMesh {
    /** The least that an entry of the starting vector may be. */
    private static final double SMALLEST_ENTRY = 1e-200;

    private final Block block;
    private final Mesh mesh;
    private final double[] direction;
    private final double[] mean;

    /**
     * Computes the time averages of F and V.
     *
     * @param halvings how often the mesh has been halved
     * @param direction the dominant eigenvector of the last trial on any mesh. Each trial starts from it and updates
     *     it.
     */
    VectorExponents(Block block, Mesh mesh, int halvings, double[] direction) {
        this.block = block;
        this.mesh = mesh;
        this.direction = direction;
        mean = new double[2 * block.sparsity.entries()];
        double[] sample = new double[mean.length];
        Timeline cycle = block.cycle();
        for (int piece = 0; piece < cycle.pieces(); piece++) {
            double width = Math.scalb(cycle.end(piece) - cycle.start(piece), -halvings);
            for (int part = 0; part < 1 << halvings; part++) {
                GaussRule.EIGHT.over(
                        cycle.start(piece) + part * width, cycle.start(piece) + (part + 1) * width, (time, weight) -> {
                            block.sample(time, sample, 0);
                            for (int i = 0; i < mean.length; i++) {
                                mean[i] += weight / cycle.length() * sample[i];
                            }
                        });
            }
        }
    }

    @Override
    public double[] mean() {
        return mean;
    }

    @Override
    public double exponent(double scale) {
        // A starting vector with 0 for some type would never find the growth that begins in that type.
        Arrays.setAll(
                direction, i -> direction[i] > SMALLEST_ENTRY && direction[i] <= 1 ? direction[i] : SMALLEST_ENTRY);
        return new VectorPropagator(mesh, direction.length, block.product(scale), block::jumpsAt).logRadius(direction)
                / block.period();
    }
}
