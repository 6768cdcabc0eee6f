package org.episweep.solvers.compartment.invasion;

import org.episweep.solvers.numerics.ode.Mesh;
import org.episweep.solvers.numerics.ode.Propagator;

/**
 * The Floquet exponents of a block on one mesh, from its whole monodromy matrix. F and V at the mesh's nodes are the
 * same for every scale, so they are kept if they fit.
 */
final class MatrixExponents implements ExponentsOnMesh {
    /** The most entries of F and V that are kept, which take 32 MB. */
    private static final int MAX_KEPT = 4_000_000;

    private final Block block;
    private final Mesh mesh;
    private final int sampleLength;
    private final int stepLength;
    private final boolean kept;
    private final double[] samples;
    private final double[] mean;
    private final double[][] entries;
    private final Propagator propagator;

    MatrixExponents(Block block, Mesh mesh) {
        this.block = block;
        this.mesh = mesh;
        double[] weights = mesh.weights();
        sampleLength = 2 * block.sparsity.entries();
        stepLength = weights.length * sampleLength;
        kept = (long) mesh.steps() * stepLength <= MAX_KEPT;
        samples = new double[kept ? mesh.steps() * stepLength : stepLength];
        mean = new double[sampleLength];
        entries = new double[weights.length][block.sparsity.entries()];
        propagator = new Propagator(mesh, block.sparsity, true);
        double period = block.period();
        mesh.forEachStep((index, width, times) -> {
            int offset = sample(index, times);
            for (int node = 0; node < times.length; node++, offset += sampleLength) {
                double share = weights[node] * width / period;
                for (int i = 0; share != 0 && i < sampleLength; i++) {
                    mean[i] += share * samples[offset + i];
                }
            }
        });
    }

    @Override
    public double exponent(double scale) {
        if (block.isSingleRate()) {
            return block.growthRate(mean, scale);
        }
        propagator.reset();
        mesh.forEachStep(
                (index, width, times) -> {
                    int offset = kept ? index * stepLength : sample(index, times);
                    for (int node = 0; node < times.length; node++) {
                        Block.combine(samples, offset + node * sampleLength, scale, entries[node]);
                    }
                    propagator.step(width, entries);
                },
                cut -> block.jumpsAt(cut).forEach(propagator::take));
        return propagator.logRadius() / block.period();
    }

    @Override
    public double[] mean() {
        return mean;
    }

    /** Evaluates F and V at the nodes of one step, and returns where they begin in {@code samples}. */
    private int sample(int step, double[] times) {
        int offset = kept ? step * stepLength : 0;
        for (int node = 0; node < times.length; node++) {
            block.sample(times[node], samples, offset + node * sampleLength);
        }
        return offset;
    }
}
