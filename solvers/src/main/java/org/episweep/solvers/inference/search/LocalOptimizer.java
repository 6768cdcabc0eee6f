package org.episweep.solvers.inference.search;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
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
 * One local search for a minimum on the unit cube, which always holds the best position that it has seen.
 *
 * <p>Powell's BOBYQA (2009) is quick where the function is smooth, and Nelder and Mead's simplex (1965) copes with
 * kinks, steps and regions that have no value. Either can stop early in a narrow valley, so both are restarted until a
 * round gains nothing.
 */
final class LocalOptimizer {
    static final int MAX_ROUNDS = 40;

    /** After this many rounds in a row without a gain, the search has converged even if neither method settled. */
    private static final int MAX_IDLE_ROUNDS = 3;
    /** The first trust radius, or the first size of the simplex, as a share of the cube's side. */
    private static final double FIRST_RADIUS = 0.1;
    /** The radius at which {@link #explore} stops. */
    private static final double ROUGH_RADIUS = 1e-4;
    /** The radius at which {@link #refine} stops. */
    private static final double FINE_RADIUS = 1e-9;
    /** A relative gain below this is within a solver's own error. */
    private static final double NO_GAIN = 1e-9;
    /** A position this near a bound moves onto it, unless the bound is worse. */
    private static final double NEAR_BOUND = 1e-5;

    private static final Comparator<PointValuePair> BEST_FIRST = Comparator.comparingDouble(PointValuePair::getValue);

    /** All that a search needs to go on elsewhere. Two states are equal only if they are the same one. */
    @SuppressWarnings("ArrayRecordComponent")
    record State(double[] position, double value, double firstValue) implements Serializable {
        /** Whether this search has come to the same minimum as another. */
        boolean isAt(State other, Tolerance tolerance) {
            return Math.abs(other.value - value) <= tolerance.sameWithin(value)
                    && MathArrays.distanceInf(other.position, position) <= FIRST_RADIUS / 10;
        }
    }

    private final Loss loss;
    private final int dimensions;
    /** The most evaluations that one method may use in one round. */
    private final int budget;

    private double[] position;
    private double value = Double.POSITIVE_INFINITY;
    /** The value at the start, against which gains are judged. */
    private double firstValue;
    /** Whether this round has tried a position that has no value. */
    private boolean metUndefined;

    LocalOptimizer(Loss loss, int dimensions) {
        this.loss = loss;
        this.dimensions = dimensions;
        budget = 500 + 300 * dimensions;
        position = new double[dimensions];
    }

    State state() {
        return new State(position, value, firstValue);
    }

    void restore(State state) {
        position = state.position();
        value = state.value();
        firstValue = state.firstValue();
    }

    boolean hasValue() {
        return value < Double.POSITIVE_INFINITY;
    }

    double value() {
        return value;
    }

    double[] position() {
        return position;
    }

    /** Evaluates a batch of positions, keeps the best if it is the best so far, and returns their values. */
    double[] evaluateEach(double[][] trials) {
        double[] found = loss.atEach(trials);
        for (int i = 0; i < trials.length; i++) {
            metUndefined |= found[i] == Double.POSITIVE_INFINITY;
            if (found[i] < value) {
                value = found[i];
                position = trials[i].clone();
            }
        }
        return found;
    }

    private double evaluate(double[] trial) {
        return evaluateEach(new double[][] {trial})[0];
    }

    /** Searches roughly, until a round gains nothing. */
    void explore(Tolerance tolerance) {
        boolean gained = true;
        for (int round = 0; round < MAX_ROUNDS && gained; round++) {
            gained = exploreOnce(round == 0, tolerance);
        }
    }

    /** Runs one round of a rough search, and returns whether it gained anything that matters. */
    boolean exploreOnce(boolean isFirst, Tolerance tolerance) {
        firstValue = isFirst ? value : firstValue;
        double before = value;
        double radius = isFirst ? FIRST_RADIUS : FIRST_RADIUS / 10;
        metUndefined = false;
        if (!runBobyqa(radius, ROUGH_RADIUS) || metUndefined) {
            runNelderMead(radius, ROUGH_RADIUS);
        }
        return before - value > Math.max(tolerance.sameWithin(value), NO_GAIN * (firstValue - value));
    }

    /** Searches on to full accuracy, and returns false if the value is still improving after the last round. */
    boolean refine() {
        int idleRounds = 0;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            double before = value;
            double[] from = position;
            tryBounds();
            boolean settled = runBobyqa(10 * ROUGH_RADIUS, FINE_RADIUS);
            settled |= runNelderMead(10 * ROUGH_RADIUS, 100 * FINE_RADIUS);
            tryBounds();
            boolean gained = before - value > negligibleGain();
            idleRounds = gained ? 0 : idleRounds + 1;
            // On a plateau neither method settles, since it has nothing to shrink towards.
            if ((settled && (!gained || MathArrays.distanceInf(from, position) < 100 * FINE_RADIUS))
                    || idleRounds == MAX_IDLE_ROUNDS) {
                return true;
            }
        }
        return false;
    }

    /**
     * The largest gain that counts as no gain. It is limited to a small share of what the search has gained, so that a
     * large constant in the function cannot hide real progress.
     */
    private double negligibleGain() {
        double gained = firstValue - value;
        return Math.max(
                4 * Math.ulp(value),
                Math.min(NO_GAIN * Math.abs(value), 1e3 * NO_GAIN * gained) + 1e-18 * Math.min(gained, 1));
    }

    /**
     * Tries each coordinate at each of its bounds. A function that levels off, as a likelihood does in a large
     * dispersion, is best at a bound that neither method would reach.
     */
    private void tryBounds() {
        for (int i = 0; i < dimensions; i++) {
            for (int bound = 0; bound <= 1; bound++) {
                double[] trial = position.clone();
                trial[i] = bound;
                double distance = Math.abs(position[i] - bound);
                double found = distance == 0 ? Double.NaN : loss.at(trial);
                if (found < value + (distance < NEAR_BOUND ? negligibleGain() : -negligibleGain())) {
                    value = found;
                    position = trial;
                }
            }
        }
    }

    /** Runs BOBYQA from one trust radius down to another, and returns whether it finished within its budget. */
    private boolean runBobyqa(double from, double to) {
        if (dimensions < BOBYQAOptimizer.MINIMUM_PROBLEM_DIMENSION || Double.isInfinite(value)) {
            return false;
        }
        // Huge values far from the minimum would distort the quadratic model for a long time, so asinh compresses them.
        double scale = Math.max(Math.abs(value), Double.MIN_NORMAL);
        double[] highest = {1};
        MultivariateFunction flattened = trial -> {
            double found = FastMath.asinh(Math.max(-1e100, evaluate(reflectIntoCube(trial)) / scale));
            highest[0] = Double.isFinite(found) ? Math.max(highest[0], found) : highest[0];
            return Double.isFinite(found) ? found : highest[0];
        };
        double[] ones = new double[dimensions];
        Arrays.fill(ones, 1);
        try {
            // A full quadratic model learns a slanting valley at once, but its cost grows as the fourth power of the
            // dimensions.
            int points = Math.min((dimensions + 1) * (dimensions + 2) / 2, Math.max(28, 2 * dimensions + 1));
            new BOBYQAOptimizer(points, from, to)
                    .optimize(
                            new MaxEval(budget),
                            new ObjectiveFunction(flattened),
                            GoalType.MINIMIZE,
                            new InitialGuess(position),
                            new SimpleBounds(new double[dimensions], ones));
            return true;
        } catch (MathRuntimeException stuck) {
            return false;
        }
    }

    /**
     * Runs Nelder and Mead's method from one size of simplex, and returns whether it shrank to the other within its
     * budget.
     */
    private boolean runNelderMead(double from, double to) {
        double[] steps =
                Arrays.stream(position).map(share -> share < 0.5 ? from : -from).toArray();
        NelderMeadSimplex simplex = new NelderMeadSimplex(steps);
        int[] used = {0};
        MultivariateFunction function = trial -> {
            used[0]++;
            return evaluate(reflectIntoCube(trial));
        };
        simplex.build(position);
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

    /** Reflects a position back into the unit cube. Clamping it would let the simplex collapse onto a face. */
    private double[] reflectIntoCube(double[] trial) {
        double[] inside = new double[dimensions];
        Arrays.setAll(
                inside,
                i -> Double.isFinite(trial[i]) ? Math.abs(trial[i] - 2 * Math.rint(trial[i] / 2)) : position[i]);
        return inside;
    }
}
