package org.episweep.jobs.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * Standard errors from the curvature of a negative log-likelihood at its minimum. Each coordinate is measured in its own
 * standard error with the others held, so the matrix has a unit diagonal and one threshold suits every problem.
 */
public final class StandardErrors {
    /** What the longest step should cost in log-likelihood: far above a solver's error, and well inside the quadratic. */
    private static final double STEP_COST = 0.02;

    private static final double LONGEST_STEP = 0.1;
    private static final double NO_CURVATURE = 1e-7;
    private static final int MAX_RESIZES = 30;
    /** An unknown on a bound with a steeper slope than this is held there, and is no part of a ridge. */
    private static final double PRESSING = 1e-3;
    /** An unknown with a larger part in a flat direction is not determined. */
    private static final double PART_OF_RIDGE = 1e-3;

    /** @param unit the standard error with the other coordinates held */
    private record Coordinate(int index, double step, double unit) {}

    private final ToDoubleFunction<double[]> loss;
    private final List<Coordinate> free = new ArrayList<>();
    private double[] centre;
    private double lowest;

    private StandardErrors(ToDoubleFunction<double[]> loss, double[] minimum) {
        this.loss = loss;
        centre = minimum;
        lowest = loss.applyAsDouble(minimum);
    }

    /** NaN for a coordinate that is on a bound or is not determined. The function may be tried a little outside the cube. */
    public static double[] standardErrors(ToDoubleFunction<double[]> loss, double[] minimum) {
        double[] errors = new double[minimum.length];
        Arrays.fill(errors, Double.NaN);
        StandardErrors information = new StandardErrors(loss, minimum);
        IntStream.range(0, minimum.length)
                .forEach(index -> information.measure(index).ifPresent(information.free::add));
        if (!information.free.isEmpty()) {
            information.fill(errors);
        }
        Arrays.setAll(errors, i -> minimum[i] == 0 || minimum[i] == 1 ? Double.NaN : errors[i]);
        return errors;
    }

    private Optional<Coordinate> measure(int index) {
        double step = 1e-4;
        double longest = LONGEST_STEP;
        for (int resize = 0; resize < MAX_RESIZES; resize++) {
            double cost = (at(index, step, index, 0) + at(index, -step, index, 0)) / 2 - lowest;
            if (!Double.isFinite(cost)) {
                longest = step / 4;
                step = longest;
            } else if (cost > 2 * STEP_COST || (cost < STEP_COST / 2 && step < longest)) {
                step = Math.min(
                        longest, step * (cost > 0 ? Math.max(0.1, Math.min(10, Math.sqrt(STEP_COST / cost))) : 10));
            } else if (cost < NO_CURVATURE) {
                return Optional.empty();
            } else {
                Coordinate found = new Coordinate(index, step, step / Math.sqrt(2 * cost));
                return Optional.of(found)
                        .filter(each -> (centre[index] != 0 && centre[index] != 1) || Math.abs(slope(each)) < PRESSING);
            }
        }
        return Optional.empty();
    }

    private void fill(double[] errors) {
        RealMatrix rough = curvature(0.5);
        if (Double.isFinite(rough.getFrobeniusNorm())) {
            recentre(new EigenDecompositionSymmetric(rough));
        }
        // Two extrapolations to a step of 0, whose difference shows how far either can be trusted.
        RealMatrix middle = curvature(0.5);
        RealMatrix best = middle.scalarMultiply(4).subtract(curvature(1)).scalarMultiply(1.0 / 3);
        RealMatrix doubt = curvature(0.25)
                .scalarMultiply(4)
                .subtract(middle)
                .scalarMultiply(1.0 / 3)
                .subtract(best);
        double slope = slopes().getNorm();
        if (!Double.isFinite(doubt.getFrobeniusNorm() + slope)) {
            return;
        }
        EigenDecompositionSymmetric axes = new EigenDecompositionSymmetric(best);
        double[] variances = new double[free.size()];
        for (int k = 0; k < free.size(); k++) {
            RealVector axis = axes.getEigenvector(k);
            double curvature = axes.getEigenvalue(k);
            // Off the crest of a curved ridge, the slope across it looks like curvature along it.
            boolean flat = curvature < NO_CURVATURE + 10 * Math.abs(axis.dotProduct(doubt.operate(axis))) + slope;
            Arrays.setAll(
                    variances,
                    i -> variances[i]
                            + (!flat
                                    ? axis.getEntry(i) * axis.getEntry(i) / curvature
                                    : Math.abs(axis.getEntry(i)) > PART_OF_RIDGE ? Double.NaN : 0));
        }
        for (int i = 0; i < variances.length; i++) {
            errors[free.get(i).index()] = free.get(i).unit() * Math.sqrt(variances[i]);
        }
    }

    /** One step of Newton's method, in the directions that are clearly curved. */
    private void recentre(EigenDecompositionSymmetric axes) {
        RealVector slopes = slopes();
        double[] moved = centre.clone();
        for (int k = 0; k < free.size(); k++) {
            RealVector axis = axes.getEigenvector(k);
            double length = axes.getEigenvalue(k) > 1e-2 ? axis.dotProduct(slopes) / axes.getEigenvalue(k) : 0;
            for (int i = 0; i < free.size(); i++) {
                moved[free.get(i).index()] -=
                        length * axis.getEntry(i) * free.get(i).unit();
            }
        }
        double there = Arrays.stream(moved).allMatch(Double::isFinite) ? loss.applyAsDouble(moved) : Double.NaN;
        if (there <= lowest + NO_CURVATURE) {
            centre = moved;
            lowest = there;
        }
    }

    private RealVector slopes() {
        return new ArrayRealVector(free.stream().mapToDouble(this::slope).toArray());
    }

    private double slope(Coordinate along) {
        double step = along.step() / 8;
        DoubleUnaryOperator rise =
                by -> at(along.index(), by, along.index(), 0) - at(along.index(), -by, along.index(), 0);
        return (8 * rise.applyAsDouble(step) - rise.applyAsDouble(2 * step)) / (12 * step) * along.unit();
    }

    /** Central second differences, at a share of each coordinate's step. */
    private RealMatrix curvature(double share) {
        int size = free.size();
        double[] along =
                free.stream().mapToDouble(each -> bend(each, each, share / 2)).toArray();
        RealMatrix matrix = MatrixUtils.createRealMatrix(size, size);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                Coordinate first = free.get(i);
                Coordinate second = free.get(j);
                double mixed = i == j ? along[i] : (bend(first, second, share) - along[i] - along[j]) / 2;
                matrix.setEntry(
                        i, j, mixed * first.unit() * second.unit() / (share * share * first.step() * second.step()));
                matrix.setEntry(j, i, matrix.getEntry(i, j));
            }
        }
        return matrix;
    }

    private double bend(Coordinate first, Coordinate second, double share) {
        return at(first.index(), share * first.step(), second.index(), share * second.step())
                + at(first.index(), -share * first.step(), second.index(), -share * second.step())
                - 2 * lowest;
    }

    private double at(int first, double byFirst, int second, double bySecond) {
        double[] place = centre.clone();
        place[first] += byFirst;
        place[second] += bySecond;
        return loss.applyAsDouble(place);
    }
}
