package org.episweep.solvers.compartment.invasion;

import java.util.Arrays;
import org.episweep.solvers.numerics.ode.Mesh;
import org.episweep.solvers.numerics.ode.Timeline;
import org.episweep.solvers.numerics.ode.VectorPropagator;
import org.episweep.solvers.numerics.quadrature.GaussRule;

/** A large block on one mesh, across which it carries one vector in place of the whole matrix. */
final class CarriedBlock implements Exponents {
    private final Block block;
    private final Mesh mesh;
    private final double[] direction;
    private final double[] mean;

    /** @param direction where the last trial ended, which is a good start for the next, on any mesh */
    CarriedBlock(Block block, Mesh mesh, int halvings, double[] direction) {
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
        // A start that has lost a type would never find the growth that begins there.
        Arrays.setAll(direction, i -> direction[i] > 1e-200 && direction[i] <= 1 ? direction[i] : 1e-200);
        return new VectorPropagator(mesh, direction.length, block.product(scale), block::jumpsAt).logRadius(direction)
                / block.period();
    }
}
