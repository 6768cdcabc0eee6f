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

/**
 * The part of the matrices F and V for a set of types that all lead to each other, which is an irreducible block.
 *
 * <p>A sample is an array of the block's entries of F followed by its entries of V, each in the order of
 * {@link #sparsity}.
 */
public final class Block {
    final Sparsity sparsity;
    /**
     * With more types than this, repeated squaring of a matrix costs more than the few eliminations of Noda's
     * iteration.
     */
    private static final int MAX_SQUARED = 8;

    /** Noda's iteration starts this share of the largest entry beyond the bound on the growth rate. */
    private static final double START_MARGIN = 1e-6;

    /** A growth rate cannot be known better than this share of the largest entry. */
    private static final double ROUNDING = 1e-15;

    private final Invasion invasion;
    private final int[] types;
    /** For each of the block's entries, its index among those of the whole matrices. */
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

    /** One of the block's types, which can stand for all of them in questions of what leads to what. */
    public int anyType() {
        return types[0];
    }

    /** Whether the block's F or V changes within the period, or an event moves its cases. */
    boolean varies() {
        for (int entry : entries) {
            if (invasion.varies(entry)) {
                return true;
            }
        }
        return hasJumps();
    }

    /** Whether any event moves the block's cases. */
    boolean hasJumps() {
        return invasion.hasJumps()
                && IntStream.rangeClosed(1, cycle().pieces())
                        .anyMatch(cut -> jumpsAt(cut).stream()
                                .anyMatch(jump -> jump.sparsity().entries() > 0));
    }

    /** What the events at one cut of the cycle do to the block's cases. */
    List<Jump> jumpsAt(int cut) {
        return jumps.computeIfAbsent(cycle().mark(cut), mark -> invasion.jumps().at(mark, types));
    }

    Timeline cycle() {
        return invasion.cycle();
    }

    boolean isLarge() {
        return types.length > MAX_SQUARED;
    }

    /** Whether the block is one type that no event moves, so that its Floquet exponent is the mean of one rate. */
    boolean isSingleRate() {
        return types.length == 1 && !hasJumps();
    }

    /** Returns a sample with the events added to V as steady rates over the period, which serves for a first guess. */
    double[] withJumps(double[] sample) {
        double[] spread = sample.clone();
        double[] rates = invasion.jumps().asRates();
        int first = invasion.sparsity().entries() - rates.length;
        for (int i = 0; i < entries.length; i++) {
            spread[entries.length + i] += entries[i] >= first ? rates[entries[i] - first] : 0;
        }
        return spread;
    }

    /**
     * Returns the map from x to (scale F - V) x. It uses the model's own formulas, which is quicker than a large
     * matrix.
     */
    VectorPropagator.Product product(double scale) {
        double[] all = new double[invasion.sparsity().size()];
        double[] slopes = new double[all.length];
        return types.length == all.length
                ? (node, time, x, out) -> invasion.multiply(time, scale, x, out)
                : (node, time, x, out) -> {
                    for (int i = 0; i < x.length; i++) {
                        all[types[i]] = x[i];
                    }
                    invasion.multiply(time, scale, all, slopes);
                    for (int i = 0; i < x.length; i++) {
                        out[i] = slopes[types[i]];
                    }
                };
    }

    double period() {
        return invasion.cycle().length();
    }

    /** The sample of F and V averaged roughly over the period, in an array that the caller must not change. */
    double[] roughMean() {
        if (types.length == invasion.sparsity().size()) {
            return invasion.roughMean();
        }
        double[] mean = new double[2 * entries.length];
        select(invasion.roughMean(), mean, 0);
        return mean;
    }

    /** Writes the sample for a time within the period into an array, from an offset on. */
    void sample(double time, double[] samples, int offset) {
        select(invasion.entriesAt(time), samples, offset);
    }

    /** Puts the entries of scale F - V in {@code out} and returns it, for the sample that begins at an offset. */
    static double[] combine(double[] samples, int offset, double scale, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = scale * samples[offset + i] - samples[offset + out.length + i];
        }
        return out;
    }

    /**
     * Returns the spectral radius of the next-generation matrix F V^-1 (Diekmann, Heesterbeek and Metz, 1990). It is
     * infinite if a case can go on infecting for ever.
     */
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

    /** Returns the largest real part of an eigenvalue of scale F - V, for one sample. */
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
            // No eigenvalue's real part exceeds the largest column sum, so the search starts just beyond that.
            double quick = -Noda.root(
                    sparsity,
                    negated,
                    null,
                    -Arrays.stream(sums).max().orElseThrow() - START_MARGIN * largest,
                    ROUNDING * largest);
            if (!Double.isNaN(quick)) {
                return quick;
            }
        }
        double[] matrix = sparsity.dense(values);
        return types.length == 1 ? matrix[0] : Spectrum.abscissa(matrix, types.length);
    }

    /** Returns the coarsest mesh that suits scale F - V. A single rate needs only its mean, however fast it is. */
    Mesh coarsestMesh(double scale) {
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
        return Mesh.coarsest(cycle, norms, sparsity, invasion.backend());
    }

    /** Copies this block's entries from a sample of the whole F and V into {@code out}, from an offset on. */
    private void select(double[] all, double[] out, int offset) {
        for (int i = 0; i < entries.length; i++) {
            out[offset + i] = all[entries[i]];
            out[offset + entries.length + i] = all[all.length / 2 + entries[i]];
        }
    }
}
