package org.episweep.solvers.compartment.invasion;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.episweep.solvers.numerics.linear.Jump;
import org.episweep.solvers.numerics.linear.Noda;
import org.episweep.solvers.numerics.linear.Sparsity;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.episweep.solvers.numerics.ode.Mesh;
import org.episweep.solvers.numerics.ode.Timeline;
import org.episweep.solvers.numerics.ode.VectorPropagator;
import org.episweep.solvers.numerics.quadrature.GaussRule;
import org.hipparchus.util.FastMath;

/** The part of F and V for types of infected that all lead to each other. A sample is its entries of F and then of V. */
public final class Block {
    final Sparsity sparsity;
    /** Past this size, squaring a matrix costs more than eliminating it a few times. */
    private static final int MAX_SQUARED = 8;

    private final Invasion invasion;
    private final int[] types;
    private final int[] entries;
    private final Map<Integer, List<Jump>> jumps = new HashMap<>();

    Block(Invasion invasion, int[] types) {
        this.invasion = invasion;
        this.types = types;
        entries = invasion.sparsity().entriesWithin(types);
        sparsity = types.length == invasion.sparsity().size()
                ? invasion.sparsity()
                : invasion.sparsity().within(types);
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
        return hasJumps();
    }

    boolean hasJumps() {
        return invasion.hasJumps()
                && IntStream.rangeClosed(1, cycle().pieces())
                        .anyMatch(cut -> jumpsAt(cut).stream()
                                .anyMatch(jump -> jump.sparsity().entries() > 0));
    }

    List<Jump> jumpsAt(int cut) {
        return jumps.computeIfAbsent(cycle().mark(cut), mark -> invasion.jumps().at(mark, types));
    }

    Timeline cycle() {
        return invasion.cycle();
    }

    boolean isLarge() {
        return types.length > MAX_SQUARED;
    }

    /** Whether its exponent is the mean of one rate. */
    boolean isSingleRate() {
        return types.length == 1 && !hasJumps();
    }

    /** A sample with the jumps spread over the period, which serves as a first guess. */
    double[] withJumps(double[] sample) {
        double[] spread = sample.clone();
        double[] rates = invasion.jumps().asRates();
        int first = invasion.sparsity().entries() - rates.length;
        for (int i = 0; i < entries.length; i++) {
            spread[entries.length + i] += entries[i] >= first ? rates[entries[i] - first] : 0;
        }
        return spread;
    }

    /** (scale F - V) x, from the model's own formulas, which is quicker than writing out a large matrix. */
    VectorPropagator.Product product(double scale) {
        double[] all = new double[invasion.sparsity().size()];
        double[] slopes = new double[all.length];
        return types.length == all.length
                ? (node, time, x, out) -> invasion.times(time, scale, x, out)
                : (node, time, x, out) -> {
                    for (int i = 0; i < x.length; i++) {
                        all[types[i]] = x[i];
                    }
                    invasion.times(time, scale, all, slopes);
                    for (int i = 0; i < x.length; i++) {
                        out[i] = slopes[types[i]];
                    }
                };
    }

    double period() {
        return invasion.cycle().length();
    }

    /** The caller must not change it. */
    double[] roughMean() {
        if (types.length == invasion.sparsity().size()) {
            return invasion.roughMean();
        }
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

    /** The spectral radius of F V^-1, which is infinite if a case can go on infecting for ever. */
    double nextGeneration(double[] sample) {
        double[] f = Arrays.copyOf(sample, entries.length);
        double[] v = Arrays.copyOfRange(sample, entries.length, 2 * entries.length);
        if (Spectrum.largest(f) == 0) {
            return 0;
        }
        double quick = isLarge() ? 1 / Noda.root(sparsity, v, f, 0, 0) : Double.NaN;
        if (!Double.isNaN(quick)) {
            return quick;
        }
        double[] wholeF = sparsity.dense(f);
        double[] wholeV = sparsity.dense(v);
        return types.length == 1 && wholeV[0] > 0
                ? wholeF[0] / wholeV[0]
                : FastMath.exp(Spectrum.logRadiusOfQuotient(wholeF, wholeV, types.length));
    }

    /** The rightmost eigenvalue of scale F - V. */
    double growthRate(double[] sample, double scale) {
        double[] values = combine(sample, 0, scale, new double[entries.length]);
        if (isLarge()) {
            double[] sums = new double[types.length];
            for (int i = 0; i < values.length; i++) {
                sums[sparsity.column(i)] += values[i];
            }
            double largest = Spectrum.largest(values);
            double[] negated = new double[values.length];
            Arrays.setAll(negated, i -> -values[i]);
            // No eigenvalue is to the right of every column's sum.
            double quick = -Noda.root(
                    sparsity,
                    negated,
                    null,
                    -Arrays.stream(sums).max().orElseThrow() - 1e-6 * largest,
                    1e-15 * largest);
            if (!Double.isNaN(quick)) {
                return quick;
            }
        }
        double[] matrix = sparsity.dense(values);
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
        for (int piece = 0; !isSingleRate() && piece < norms.length; piece++) {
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
