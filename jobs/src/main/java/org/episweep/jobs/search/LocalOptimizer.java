package org.episweep.jobs.search;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.episweep.solvers.SolveFailedException;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.hipparchus.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.hipparchus.util.FastMath;
import org.hipparchus.util.MathArrays;

/**
 * One search for a minimum, which always holds the best place that it has seen. Powell's BOBYQA is quick where the
 * function is smooth, and Nelder and Mead's simplex copes with kinks, steps and holes. Either can stop early in a narrow
 * valley, so they are restarted until a round gains nothing.
 */
final class LocalOptimizer {
    private static final int MAX_ROUNDS = 40;
    private static final double FIRST_RADIUS = 0.1;
    private static final double ROUGH_RADIUS = 1e-4;
    private static final double FINE_RADIUS = 1e-9;
    /** A smaller gain is within the error of a solver. */
    private static final double NO_GAIN = 1e-9;
    /** How near a bound a place must be to count as on it, if it is no better than the bound. */
    private static final double NEAR_BOUND = 1e-5;

    private static final Comparator<PointValuePair> BEST_FIRST = Comparator.comparingDouble(PointValuePair::getValue);

    private final ToDoubleFunction<double[]> loss;
    private final int dimensions;
    /** For one method in one round. */
    private final int budget;

    private double[] place;
    private double value = Double.POSITIVE_INFINITY;
    private double firstValue;
    private boolean metHole;

    LocalOptimizer(ToDoubleFunction<double[]> loss, int dimensions) {
        this.loss = loss;
        this.dimensions = dimensions;
        budget = 500 + 300 * dimensions;
        place = new double[dimensions];
    }

    boolean hasValue() {
        return value < Double.POSITIVE_INFINITY;
    }

    double value() {
        return value;
    }

    double[] place() {
        return place;
    }

    /** The value at a place, which is kept if it is the best yet. */
    double consider(double[] trial) {
        double found = loss.applyAsDouble(trial);
        metHole |= found == Double.POSITIVE_INFINITY;
        if (found < value) {
            value = found;
            place = trial.clone();
        }
        return found;
    }

    /** Goes far enough to tell whether this start agrees with another. */
    void explore(DoubleUnaryOperator sameWithin, List<LocalOptimizer> earlier) {
        firstValue = value;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            double before = value;
            double radius = round == 0 ? FIRST_RADIUS : FIRST_RADIUS / 10;
            metHole = false;
            if (!quadratic(radius, ROUGH_RADIUS) || metHole) {
                simplex(radius, ROUGH_RADIUS);
            }
            if (earlier.stream()
                            .anyMatch(other -> Math.abs(other.value - value) <= sameWithin.applyAsDouble(value)
                                    && MathArrays.distanceInf(other.place, place) <= FIRST_RADIUS / 10)
                    || !(before - value > Math.max(sameWithin.applyAsDouble(value), NO_GAIN * (firstValue - value)))) {
                return;
            }
        }
    }

    /** Goes on to the minimum. */
    void refine() {
        for (int round = 0; round < MAX_ROUNDS; round++) {
            double before = value;
            double[] from = place;
            tryBounds();
            boolean settled = quadratic(10 * ROUGH_RADIUS, FINE_RADIUS);
            settled |= simplex(10 * ROUGH_RADIUS, 100 * FINE_RADIUS);
            tryBounds();
            if (settled && (!(before - value > noise()) || MathArrays.distanceInf(from, place) < 100 * FINE_RADIUS)) {
                return;
            }
        }
        throw new SolveFailedException("no search converged: the best was still improving after " + MAX_ROUNDS
                + " restarts; narrow the bounds, use a log scale, or fix an unknown");
    }

    /** It is no more than a small share of what the search has gained, so a large constant in the function hides nothing. */
    private double noise() {
        double gained = firstValue - value;
        return Math.max(
                4 * Math.ulp(value),
                Math.min(NO_GAIN * Math.abs(value), 1e3 * NO_GAIN * gained) + 1e-18 * Math.min(gained, 1));
    }

    /** A function that levels off, as a likelihood does in a large dispersion, is best at a bound that no method would reach. */
    private void tryBounds() {
        for (int i = 0; i < dimensions; i++) {
            for (int bound = 0; bound <= 1; bound++) {
                double[] trial = place.clone();
                trial[i] = bound;
                double distance = Math.abs(place[i] - bound);
                double found = distance == 0 ? Double.NaN : loss.applyAsDouble(trial);
                if (found < value + (distance < NEAR_BOUND ? noise() : -noise())) {
                    value = found;
                    place = trial;
                }
            }
        }
    }

    /** Returns whether BOBYQA came to its end. */
    private boolean quadratic(double from, double to) {
        if (dimensions < BOBYQAOptimizer.MINIMUM_PROBLEM_DIMENSION || Double.isInfinite(value)) {
            return false;
        }
        // Vast values far from the minimum would bend the quadratic model for a long time, so they are flattened.
        double scale = Math.max(Math.abs(value), Double.MIN_NORMAL);
        double[] highest = {1};
        MultivariateFunction flattened = trial -> {
            double found = FastMath.asinh(Math.max(-1e100, consider(folded(trial)) / scale));
            highest[0] = Double.isFinite(found) ? Math.max(highest[0], found) : highest[0];
            return Double.isFinite(found) ? found : highest[0];
        };
        double[] ones = new double[dimensions];
        Arrays.fill(ones, 1);
        try {
            // A full quadratic model learns a slanting valley at once, but costs the fourth power of the dimensions.
            int points = Math.min((dimensions + 1) * (dimensions + 2) / 2, Math.max(28, 2 * dimensions + 1));
            new BOBYQAOptimizer(points, from, to)
                    .optimize(
                            new MaxEval(budget),
                            new ObjectiveFunction(flattened),
                            GoalType.MINIMIZE,
                            new InitialGuess(place),
                            new SimpleBounds(new double[dimensions], ones));
            return true;
        } catch (MathRuntimeException stuck) {
            return false;
        }
    }

    /** Returns whether the simplex shrank to this size. */
    private boolean simplex(double from, double to) {
        double[] steps =
                Arrays.stream(place).map(share -> share < 0.5 ? from : -from).toArray();
        NelderMeadSimplex simplex = new NelderMeadSimplex(steps);
        int[] used = {0};
        MultivariateFunction function = trial -> {
            used[0]++;
            return consider(folded(trial));
        };
        simplex.build(place);
        simplex.evaluate(function, BEST_FIRST);
        while (used[0] < budget) {
            simplex.iterate(function, BEST_FIRST);
            double[] best = simplex.getPoint(0).getPointRef();
            if (Arrays.stream(simplex.getPoints())
                    .allMatch(corner -> MathArrays.distanceInf(corner.getPointRef(), best) <= to)) {
                return true;
            }
        }
        return false;
    }

    /** Mirrors a place back into the cube. Clamping it would let the simplex collapse onto a face. */
    private double[] folded(double[] trial) {
        double[] inside = new double[dimensions];
        Arrays.setAll(
                inside, i -> Double.isFinite(trial[i]) ? Math.abs(trial[i] - 2 * Math.rint(trial[i] / 2)) : place[i]);
        return inside;
    }
}
