package org.episweep.solvers.compartment.orbit;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.episweep.solvers.numerics.ode.Curve;
import org.episweep.solvers.numerics.ode.Mesh;
import org.episweep.solvers.numerics.ode.Variation;
import org.episweep.solvers.numerics.ode.VectorPropagator;
import org.hipparchus.util.FastMath;

/**
 * A solution through some periods, which is periodic once it ends where it starts.
 *
 * <p>Its multipliers are of two kinds, found apart: those of changes to the compartments that it ever occupies, and those of
 * an invasion of the ones that it leaves empty.
 */
public final class Orbit {
    private static final int MAX_HALVINGS = 8;
    private static final int MAX_DIFFERENCED = 60;
    private static final double NUDGE = 1e-4;

    /** A multiplier this near 1 is that of something that drifts for ever, such as a count of all cases so far. */
    private static final double NEUTRAL = 1 - 1e-13;

    private final PeriodMap map;
    private final double[] start;
    private final double[] end;
    private final Curve curve;
    private final int[] occupied;
    private final double[] sizes;
    private double innerMultiplier = Double.NaN;

    Orbit(PeriodMap map, double[] start, double[] end, Curve curve) {
        this.map = map;
        this.start = start;
        this.end = end;
        this.curve = curve;
        sizes = map.dynamics.sizes(start);
        Arrays.setAll(sizes, index -> sizes[index] > 0 ? sizes[index] : curve.highest(index));
        occupied = PeriodMap.occupied(sizes);
    }

    public PeriodMap map() {
        return map;
    }

    public double[] start() {
        return start.clone();
    }

    public double[] end() {
        return end.clone();
    }

    public Curve curve() {
        return curve;
    }

    /** How relative changes to the occupied compartments carry to the end, less the conserved totals. */
    Monodromy monodromy() {
        if (needsDifferences()) {
            return occupied.length > MAX_DIFFERENCED
                    ? Monodromy.of(occupied, sizes, this::difference)
                    : Monodromy.of(occupied, sizes, byDifferences());
        }
        Variation variation = new Variation(map.dynamics, curve, occupied);
        return monodromy(variation, variation.coarsest());
    }

    /** Whether it attracts what is near, counting only the compartments that can hold anyone. */
    boolean isStable(IntPredicate reachable) {
        return invasionMultiplier(reachable) < NEUTRAL && innerMultiplier() < NEUTRAL;
    }

    public double largestMultiplier() {
        return Math.max(innerMultiplier(), invasionMultiplier(index -> true));
    }

    private double innerMultiplier() {
        if (occupied.length == 0) {
            return 0;
        }
        if (Double.isNaN(innerMultiplier)) {
            Variation variation = new Variation(map.dynamics, curve, occupied);
            innerMultiplier = needsDifferences()
                    ? monodromy().largestMultiplier()
                    : refined(variation, mesh -> monodromy(variation, mesh).largestMultiplier());
        }
        return innerMultiplier;
    }

    private double invasionMultiplier(IntPredicate counted) {
        int[] empty = IntStream.range(0, start.length)
                .filter(counted.and(index -> sizes[index] == 0 && !map.dynamics.isFrozen(index)))
                .toArray();
        if (empty.length == 0) {
            return 0;
        }
        Variation variation = new Variation(map.dynamics, curve, empty);
        return refined(variation, mesh -> FastMath.exp(variation.logRadius(mesh)));
    }

    /** Halves the steps until the multiplier is known to its stated accuracy, and so is its side of 1. */
    private static double refined(Variation variation, ToDoubleFunction<Mesh> multiplier) {
        Mesh mesh = variation.coarsest();
        double previous = multiplier.applyAsDouble(mesh);
        for (int halvings = 0; halvings < MAX_HALVINGS && mesh.canHalve(); halvings++) {
            mesh = mesh.halved();
            double next = multiplier.applyAsDouble(mesh);
            double allowed = Math.min(1e-6 * next + 1e-13, 0.1 * Math.abs(1 - next) + 1e-11);
            if (next == previous || Math.abs(next - previous) <= allowed) {
                return next;
            }
            previous = next;
        }
        throw new SolveFailedException(
                Double.isNaN(previous)
                        ? "the orbit has no multipliers, because a rate has no finite derivative on it"
                        : "the orbit's multipliers did not converge as the steps were halved");
    }

    /** The totals are taken out at every step, or their rounding would hide a small multiplier. */
    private Monodromy monodromy(Variation variation, Mesh mesh) {
        if (!variation.carriesVectors(mesh)) {
            return Monodromy.of(
                    occupied,
                    sizes,
                    variation.across(mesh, false, conservation()::removeFrom).matrix());
        }
        VectorPropagator vectors = variation.vectors(mesh);
        Consumer<double[]> remover = conservation().remover(sizes);
        return Monodromy.of(occupied, sizes, change -> {
            remover.accept(vectors.across(change, unchanged -> {}));
            return change;
        });
    }

    private Conservation conservation() {
        return map.conservation(occupied, Arrays.stream(sizes).reduce(0, Double::sum));
    }

    /** The variational equation does not see a switch come earlier or later, or a change that passes below 1e-308. */
    private boolean needsDifferences() {
        return map.dynamics.switchesAlong(curve) || curve.vanishesForAWhile(map.dynamics.linearWhenTiny());
    }

    private double[] difference(double[] change) {
        double step = NUDGE
                / Spectrum.largest(IntStream.range(0, change.length)
                        .mapToDouble(i -> change[i] / sizes[occupied[i]])
                        .toArray());
        double[] more = start.clone();
        double[] fewer = start.clone();
        for (int i = 0; i < change.length; i++) {
            more[occupied[i]] = Math.max(0, more[occupied[i]] + step * change[i]);
            fewer[occupied[i]] = Math.max(0, fewer[occupied[i]] - step * change[i]);
        }
        double[] above = map.apply(more);
        double[] below = map.apply(fewer);
        double[] carried = Arrays.stream(occupied)
                .mapToDouble(index -> (above[index] - below[index]) / (2 * step))
                .toArray();
        conservation().removeFrom(carried, end);
        return carried;
    }

    private double[] byDifferences() {
        int size = occupied.length;
        double[] monodromy = new double[size * size];
        for (int j = 0; j < size; j++) {
            double[] more = start.clone();
            double[] fewer = start.clone();
            int nudged = occupied[j];
            more[nudged] += NUDGE * sizes[nudged];
            fewer[nudged] = Math.max(0, start[nudged] - NUDGE * sizes[nudged]);
            double[] above = map.apply(more);
            double[] below = map.apply(fewer);
            for (int i = 0; i < size; i++) {
                monodromy[i * size + j] = (above[occupied[i]] - below[occupied[i]]) / (more[nudged] - fewer[nudged]);
            }
        }
        conservation().removeFrom(monodromy, end);
        return monodromy;
    }
}
