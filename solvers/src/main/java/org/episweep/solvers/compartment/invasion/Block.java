package org.episweep.solvers.compartment.invasion;

import java.util.function.DoubleUnaryOperator;
import org.episweep.solvers.numerics.linear.Sparsity;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.episweep.solvers.numerics.ode.Mesh;
import org.episweep.solvers.numerics.ode.Timeline;
import org.episweep.solvers.numerics.quadrature.GaussRule;
import org.hipparchus.util.FastMath;

/** The part of F and V for types of infected that all lead to each other. A sample is its entries of F and then of V. */
public final class Block {
    final Sparsity sparsity;
    private final Invasion invasion;
    private final int[] types;
    private final int[] entries;

    Block(Invasion invasion, int[] types) {
        this.invasion = invasion;
        this.types = types;
        sparsity = invasion.sparsity().within(types);
        entries = invasion.sparsity().entriesWithin(types);
    }

    /** One of its types. */
    public int member() {
        return types[0];
    }

    boolean varies() {
        for (int entry : entries) {
            if (invasion.varies(entry)) {
                return true;
            }
        }
        return false;
    }

    double period() {
        return invasion.cycle().length();
    }

    double[] roughMean() {
        double[] mean = new double[2 * entries.length];
        select(invasion.roughMean(), mean, 0);
        return mean;
    }

    /** Writes the sample at a time to the array, from an offset on. */
    void sample(double time, double[] samples, int offset) {
        select(invasion.at(time), samples, offset);
    }

    /** Puts the entries of scale F - V in {@code out}, for the sample at an offset. */
    static double[] combine(double[] samples, int offset, double scale, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = scale * samples[offset + i] - samples[offset + out.length + i];
        }
        return out;
    }

    /** The whole of scale F - V. */
    double[] matrix(double[] sample, double scale) {
        return sparsity.dense(combine(sample, 0, scale, new double[entries.length]));
    }

    /** The spectral radius of F V^-1, which is infinite if a case can go on infecting for ever. */
    double nextGeneration(double[] sample) {
        double[] f = sparsity.dense(sample);
        if (Spectrum.largest(f) == 0) {
            return 0;
        }
        double[] v = matrix(sample, 0);
        for (int i = 0; i < v.length; i++) {
            v[i] = -v[i];
        }
        return types.length == 1 && v[0] > 0
                ? f[0] / v[0]
                : FastMath.exp(Spectrum.logRadiusOfQuotient(f, v, types.length));
    }

    double growthRate(double[] sample) {
        double[] matrix = matrix(sample, 1);
        return types.length == 1 ? matrix[0] : Spectrum.abscissa(matrix, types.length);
    }

    /** The coarsest mesh for scale F - V. One type needs only the mean, however fast its rates are. */
    Mesh coarsest(double scale) {
        Timeline cycle = invasion.cycle();
        double[] norms = new double[cycle.pieces()];
        double[] sample = new double[2 * entries.length];
        double[] values = new double[entries.length];
        DoubleUnaryOperator norm = time -> {
            sample(time, sample, 0);
            return Math.max(
                    sparsity.norm(combine(sample, 0, scale, values)), sparsity.norm(combine(sample, 0, 0, values)));
        };
        for (int piece = 0; types.length > 1 && piece < norms.length; piece++) {
            int at = piece;
            GaussRule.THREE.over(
                    cycle.start(piece),
                    cycle.end(piece),
                    (time, weight) -> norms[at] = Math.max(norms[at], norm.applyAsDouble(time)));
        }
        return Mesh.coarsest(cycle, norms, sparsity);
    }

    private void select(double[] all, double[] out, int offset) {
        for (int i = 0; i < entries.length; i++) {
            out[offset + i] = all[entries[i]];
            out[offset + entries.length + i] = all[all.length / 2 + entries[i]];
        }
    }
}
