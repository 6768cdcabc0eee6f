package org.episweep.solvers.compartment.orbit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.Populations;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.episweep.solvers.numerics.ode.Curve;
import org.episweep.solvers.numerics.ode.Mesh;
import org.episweep.solvers.numerics.ode.Variation;
import org.episweep.solvers.numerics.ode.VectorPropagator;
import org.hipparchus.util.FastMath;

/**
 * A solution over some periods, which is a periodic orbit if it ends where it starts.
 *
 * <p>Its Floquet multipliers are of two kinds, found separately: those of changes to the cells that it ever occupies,
 * and those of an invasion of the cells that it leaves empty.
 */
public final class Orbit {
    private static final int MAX_HALVINGS = 8;
    /** With more occupied cells than this, finite differences are taken along single vectors, and give no matrix. */
    private static final int MAX_DIFFERENCED = 60;
    /** The relative change to a cell in a central finite difference. */
    private static final double DIFFERENCE_STEP = 1e-4;

    /**
     * A multiplier from this up is not stable. Next to 1, it belongs to something that drifts for ever, such as a
     * tally.
     */
    private static final double NEUTRAL_MULTIPLIER = 1 - 1e-13;

    /** The stated relative accuracy of a multiplier. */
    private static final double RELATIVE_ACCURACY = 1e-6;

    /** The stated absolute accuracy of a tiny multiplier. */
    private static final double ABSOLUTE_ACCURACY = 1e-13;

    /** The accuracy that is asked of a multiplier next to 1, where its side of 1 decides stability. */
    private static final double ACCURACY_AT_ONE = 1e-11;

    private final PeriodMap map;
    private final double[] start;
    private final double[] end;
    private final Curve curve;
    private final int[] occupied;
    /** The size against which a change to each cell is measured, which is 0 for a cell that is always empty. */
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

    /** Returns how relative changes to the occupied cells carry through to the end, without the conserved totals. */
    Monodromy monodromy() {
        if (needsDifferences()) {
            return occupied.length > MAX_DIFFERENCED
                    ? Monodromy.of(occupied, sizes, this::carryByDifference)
                    : Monodromy.of(occupied, sizes, matrixByDifferences());
        }
        Variation variation = new Variation(map.dynamics, curve, occupied);
        return monodromy(variation, variation.coarsest());
    }

    /** Whether the orbit attracts the states near it. Of the empty cells, only the reachable ones may invade. */
    boolean isStable(IntPredicate reachable) {
        return invasionMultiplier(reachable) < NEUTRAL_MULTIPLIER && innerMultiplier() < NEUTRAL_MULTIPLIER;
    }

    /** The modulus of the largest Floquet multiplier of either kind. */
    public double largestMultiplier() {
        return Math.max(innerMultiplier(), invasionMultiplier(habitableCells()));
    }

    /** Leaves out the cells of a group with nobody in it, if a rate divides by that group's size. Nobody can be put there. */
    private IntPredicate habitableCells() {
        if (occupied.length == start.length) {
            return cell -> true;
        }
        Populations populations = new Populations(map.dynamics.bound());
        double[] totals = populations.sizes(sizes);
        BitSet excluded = new BitSet();
        double[] change = new double[start.length];
        double[] response = new double[start.length];
        for (int cell = 0; cell < start.length; cell++) {
            int population = populations.firstCellOf(cell);
            if (totals[population] == 0 && !excluded.get(population)) {
                change[cell] = 1;
                map.dynamics.product(map.span.inside(0, 0), start, change, response);
                excluded.set(population, !Arrays.stream(response).allMatch(Double::isFinite));
                change[cell] = 0;
            }
        }
        return cell -> !excluded.get(populations.firstCellOf(cell));
    }

    /** The modulus of the largest multiplier for changes to the occupied cells. */
    private double innerMultiplier() {
        if (occupied.length == 0) {
            return 0;
        }
        if (Double.isNaN(innerMultiplier)) {
            Variation variation = new Variation(map.dynamics, curve, occupied);
            innerMultiplier = needsDifferences()
                    ? monodromy().largestMultiplier()
                    : onFinerMeshes(
                            variation, mesh -> monodromy(variation, mesh).largestMultiplier());
        }
        return innerMultiplier;
    }

    /** The modulus of the largest multiplier for a few people in the empty cells that {@code counted} accepts. */
    private double invasionMultiplier(IntPredicate counted) {
        int[] empty = IntStream.range(0, start.length)
                .filter(counted.and(index -> sizes[index] == 0 && !map.dynamics.isFrozen(index)))
                .toArray();
        if (empty.length == 0) {
            return 0;
        }
        Variation variation = new Variation(map.dynamics, curve, empty);
        return onFinerMeshes(variation, mesh -> FastMath.exp(variation.logRadius(mesh)));
    }

    /** Computes a multiplier on ever finer meshes, until it is known to its stated accuracy and so is its side of 1. */
    private static double onFinerMeshes(Variation variation, ToDoubleFunction<Mesh> multiplier) {
        Mesh mesh = variation.coarsest();
        double previous = multiplier.applyAsDouble(mesh);
        for (int halvings = 0; halvings < MAX_HALVINGS && mesh.canHalve(); halvings++) {
            mesh = mesh.halved();
            double next = multiplier.applyAsDouble(mesh);
            double allowed =
                    Math.min(RELATIVE_ACCURACY * next + ABSOLUTE_ACCURACY, 0.1 * Math.abs(1 - next) + ACCURACY_AT_ONE);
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

    /**
     * Solves the variational equation on a mesh. Where it forms the matrix, it removes the conserved totals at every
     * step, or their rounding would hide a small multiplier.
     */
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

    private ConservedTotals conservation() {
        return map.conservation(occupied, Arrays.stream(sizes).reduce(0, Double::sum));
    }

    /**
     * Whether finite differences must replace the variational equation, which does not see a jump in a rate come
     * earlier or later, or a change that underflows.
     */
    private boolean needsDifferences() {
        return map.dynamics.switchesAlong(curve) || curve.vanishesForAWhile(map.dynamics.linearWhenTiny());
    }

    /** Carries one absolute change to the occupied cells through the cycle, by a central finite difference. */
    private double[] carryByDifference(double[] change) {
        double step = DIFFERENCE_STEP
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

    /** Returns the monodromy matrix for absolute changes to the occupied cells, by central finite differences. */
    private double[] matrixByDifferences() {
        int size = occupied.length;
        double[] monodromy = new double[size * size];
        for (int j = 0; j < size; j++) {
            double[] more = start.clone();
            double[] fewer = start.clone();
            int nudged = occupied[j];
            more[nudged] += DIFFERENCE_STEP * sizes[nudged];
            fewer[nudged] = Math.max(0, start[nudged] - DIFFERENCE_STEP * sizes[nudged]);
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
