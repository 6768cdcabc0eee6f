package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.episweep.solvers.numerics.linear.Jump;
import org.episweep.solvers.numerics.linear.Krylov;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.episweep.solvers.numerics.ode.loops.TieredStepLoops;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * Integrates single solutions of x' = A(t) x across a mesh of explicit steps, for a system too large for a
 * {@link Propagator}.
 */
public final class VectorPropagator {
    /** The most passes of power iteration before {@link #logRadius} turns to Arnoldi's method. */
    private static final int MAX_PASSES = 8;
    /** The number of steps between comparisons of the solution's direction with that of the previous pass. */
    private static final int CHECK_EVERY = 4;
    /** The relative difference below which two directions count as equal. */
    private static final double ALIGNMENT_TOLERANCE = 1e-10;

    /**
     * Puts A(time) x in {@code out}. A node has the same number in every pass over a mesh, so the number can be the key
     * of a cache.
     */
    @FunctionalInterface
    public interface Product {
        void at(int node, double time, double[] x, double[] out);
    }

    private final Mesh mesh;
    private final Product product;
    private final IntFunction<List<Jump>> jumps;
    private final double[][] slopes;
    private final StageSum[] sums;
    private final double[] stage;

    /**
     * Creates a propagator for vectors of the given size.
     *
     * @param jumps gives the linearised jumps at each marked cut of the mesh's timeline
     */
    public VectorPropagator(Mesh mesh, int size, Product product, IntFunction<List<Jump>> jumps) {
        this.mesh = mesh;
        this.product = product;
        this.jumps = jumps;
        slopes = new double[DormandPrinceTableau.STAGES][size];
        sums = StageSum.of(DormandPrinceTableau.STEP_ROWS, slopes, mesh.backend);
        stage = new double[size];
    }

    /**
     * Replaces x with its value at the end of the mesh, and returns it. The constraint may correct x in place after
     * each step.
     */
    public double[] across(double[] x, Consumer<double[]> constraint) {
        mesh.forEachStep(
                (index, width, times) -> {
                    step(index, width, times, x);
                    constraint.accept(x);
                },
                cut -> jump(cut, x));
        return x;
    }

    /**
     * The logarithm of the dominant Floquet multiplier, for an A with no negative entry off its diagonal. It uses power
     * iteration, with one pass over the mesh for each iteration. A pass stops as soon as its direction matches the
     * previous pass's at the same step, because from there on the two grow alike.
     *
     * @param x a positive starting vector, which is replaced with an estimate of the dominant eigenvector
     */
    public double logRadius(double[] x) {
        double[][] directions = new double[mesh.steps() / CHECK_EVERY + 1][];
        double[] logs = new double[directions.length];
        double last = Double.NaN;
        for (int pass = 0; pass < MAX_PASSES; pass++) {
            double[] y = x.clone();
            double[] log = {0};
            double[] found = {Double.NaN};
            double whole = last;
            mesh.forEachStep(
                    (index, width, times) -> {
                        if (Double.isNaN(found[0]) && index % CHECK_EVERY == 0) {
                            log[0] += normalise(y);
                            found[0] = isAligned(y, directions[index / CHECK_EVERY])
                                    ? log[0] + whole - logs[index / CHECK_EVERY]
                                    : Double.NaN;
                            directions[index / CHECK_EVERY] = y.clone();
                            logs[index / CHECK_EVERY] = log[0];
                        }
                        if (Double.isNaN(found[0])) {
                            step(index, width, times, y);
                        }
                    },
                    cut -> jump(cut, y));
            if (!Double.isNaN(found[0])) {
                return found[0];
            }
            last = log[0] + normalise(y);
            if (!Double.isFinite(last)) {
                return last;
            }
            System.arraycopy(y, 0, x, 0, x.length);
        }
        return logRadiusByArnoldi(x, last);
    }

    /**
     * Finds the logarithm of the dominant multiplier by Arnoldi's method, for when two multipliers are too close for
     * power iteration.
     *
     * @param roughly an estimate of the result, which is factored out to prevent overflow
     */
    private double logRadiusByArnoldi(double[] start, double roughly) {
        return roughly
                + FastMath.log(Krylov.radius(
                        x -> {
                            double[] log = {-roughly};
                            across(x, each -> log[0] += normalise(each));
                            double factor = FastMath.exp(log[0]);
                            return Arrays.stream(x).map(each -> each * factor).toArray();
                        },
                        start,
                        1e-12));
    }

    private void jump(int cut, double[] x) {
        jumps.apply(cut).forEach(jump -> jump.apply(x));
    }

    /** Advances x in place by one Dormand-Prince step, which has the given index in the mesh. */
    private void step(int index, double width, double[] times, double[] x) {
        TieredStepLoops.countStep(mesh.backend, x.length);
        product.at(index * times.length, times[0], x, slopes[0]);
        for (int k = 1; k < DormandPrinceTableau.STAGES; k++) {
            sums[k].add(x, width, stage);
            product.at(index * times.length + k, times[k], stage, slopes[k]);
        }
        sums[DormandPrinceTableau.STAGES].add(x, width, x);
    }

    /** Scales x so that its largest magnitude is 1, and returns the logarithm of the previous largest magnitude. */
    private static double normalise(double[] x) {
        double largest = Spectrum.largest(x);
        for (int i = 0; i < x.length && largest > 0; i++) {
            x[i] /= largest;
        }
        return FastMath.log(largest);
    }

    /**
     * Whether two normalised vectors agree in every component, relative to that component's own size. A component that
     * is small now may dominate in another season.
     */
    private static boolean isAligned(double[] x, double @Nullable [] other) {
        for (int i = 0; other != null && i < x.length; i++) {
            if (!(Math.abs(x[i] - other[i]) <= ALIGNMENT_TOLERANCE * Math.abs(x[i]))) {
                return false;
            }
        }
        return other != null;
    }
}
