package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.episweep.solvers.numerics.linear.Jump;
import org.episweep.solvers.numerics.linear.Krylov;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/** Carries single solutions of x' = A(t) x across a mesh of explicit steps, for an A that is too large to write out. */
public final class VectorPropagator {
    private static final int MAX_PASSES = 8;
    private static final int CHECK_EVERY = 4;
    private static final double ALIGNED = 1e-10;

    /** A(t) x, at a node whose number is the same in every pass over one mesh. */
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

    /** @param jumps those at a cut of the mesh's timeline */
    public VectorPropagator(Mesh mesh, int size, Product product, IntFunction<List<Jump>> jumps) {
        this.mesh = mesh;
        this.product = product;
        this.jumps = jumps;
        slopes = new double[DormandPrince.STAGES][size];
        sums = StageSum.of(DormandPrince.SUMS, slopes);
        stage = new double[size];
    }

    /** Replaces x with its value at the end, showing it to the constraint after each step, and returns it. */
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
     * The log of the growth over the mesh of the solution that repeats, for an A with no negative entry off its diagonal.
     * A pass stops as soon as it has the direction that the last one had, since from there on they grow alike.
     *
     * @param x a positive start, which is replaced with that solution's direction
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
        return byArnoldi(x, last);
    }

    /** Where two solutions grow nearly alike, passes alone would take too long to tell them apart. */
    private double byArnoldi(double[] start, double roughly) {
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

    private void step(int index, double width, double[] times, double[] x) {
        product.at(index * times.length, times[0], x, slopes[0]);
        for (int k = 1; k < DormandPrince.STAGES; k++) {
            sums[k].add(x, width, stage);
            product.at(index * times.length + k, times[k], stage, slopes[k]);
        }
        sums[DormandPrince.STAGES].add(x, width, x);
    }

    /** Scales the largest magnitude to 1, and returns the log of what it was. */
    private static double normalise(double[] x) {
        double largest = Spectrum.largest(x);
        for (int i = 0; i < x.length && largest > 0; i++) {
            x[i] /= largest;
        }
        return FastMath.log(largest);
    }

    /** Each amount by its own size, since a small one may lead in another season. */
    private static boolean isAligned(double[] x, double @Nullable [] other) {
        for (int i = 0; other != null && i < x.length; i++) {
            if (!(Math.abs(x[i] - other[i]) <= ALIGNED * Math.abs(x[i]))) {
                return false;
            }
        }
        return other != null;
    }
}
