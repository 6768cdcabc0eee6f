package org.episweep.solvers.inference.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * Standard errors from the observed information: the Hessian of a negative log-likelihood at its minimum, by central
 * differences with Richardson extrapolation.
 *
 * <p>Each coordinate is measured in its conditional standard error, which is its error with the others held fixed. The
 * Hessian then has a unit diagonal, and one threshold for a flat direction suits every problem.
 */
public final class StandardErrors {
    /** The rise in the loss that a full step should cause: far above a solver's error, and well inside the quadratic region. */
    private static final double TARGET_RISE = 0.02;

    private static final double FIRST_STEP = 1e-4;
    private static final double LONGEST_STEP = 0.1;
    private static final int MAX_RESIZES = 30;

    /** A rise or a curvature below this cannot be told from a solver's error. */
    private static final double NEGLIGIBLE_CURVATURE = 1e-7;

    /** Newton's step is taken only in directions whose scaled curvature is above this. */
    private static final double CLEAR_CURVATURE = 1e-2;

    /** An unknown on a bound with a steeper scaled slope than this is held there by the bound, and is left out. */
    private static final double ACTIVE_BOUND_SLOPE = 1e-3;

    /** An unknown with a larger component than this in a flat direction is not determined by the data. */
    private static final double RIDGE_COMPONENT = 1e-3;

    /** An unknown in which the loss is curved, with the step that its differences use. */
    private record Coordinate(int index, double step, double conditionalError) {}

    private final Loss loss;
    private final List<Coordinate> free = new ArrayList<>();
    private double[] centre;
    private double lossAtCentre;

    private StandardErrors(Loss loss, double[] minimum) {
        this.loss = loss;
        centre = minimum;
        lossAtCentre = loss.at(minimum);
    }

    /**
     * The standard error of each coordinate of a minimum, or NaN for one that is on a bound or is not determined. The
     * loss may be evaluated a little outside the unit cube.
     */
    static double[] at(double[] minimum, Loss loss) {
        double[] errors = new double[minimum.length];
        Arrays.fill(errors, Double.NaN);
        StandardErrors estimator = new StandardErrors(loss, minimum);
        IntStream.range(0, minimum.length)
                .forEach(index -> estimator.chooseStep(index).ifPresent(estimator.free::add));
        if (!estimator.free.isEmpty()) {
            estimator.invertHessian(errors);
        }
        Arrays.setAll(errors, i -> minimum[i] == 0 || minimum[i] == 1 ? Double.NaN : errors[i]);
        return errors;
    }

    /**
     * Finds the step along one coordinate that raises the loss by about {@link #TARGET_RISE}. The result is empty if the
     * loss is flat along the coordinate, or presses it against a bound.
     */
    private Optional<Coordinate> chooseStep(int index) {
        double step = FIRST_STEP;
        double longest = LONGEST_STEP;
        for (int resize = 0; resize < MAX_RESIZES; resize++) {
            double[] sides = lossesAlong(index, step, -step);
            double rise = (sides[0] + sides[1]) / 2 - lossAtCentre;
            if (!Double.isFinite(rise)) {
                longest = step / 4;
                step = longest;
            } else if (rise > 2 * TARGET_RISE || (rise < TARGET_RISE / 2 && step < longest)) {
                step = Math.min(
                        longest, step * (rise > 0 ? Math.max(0.1, Math.min(10, Math.sqrt(TARGET_RISE / rise))) : 10));
            } else if (rise < NEGLIGIBLE_CURVATURE) {
                return Optional.empty();
            } else {
                boolean onBound = centre[index] == 0 || centre[index] == 1;
                return Optional.of(new Coordinate(index, step, step / Math.sqrt(2 * rise)))
                        .filter(found -> !onBound || Math.abs(slope(found)) < ACTIVE_BOUND_SLOPE);
            }
        }
        return Optional.empty();
    }

    /** Sets the errors of the free coordinates, from the eigenvalues of the Hessian. */
    private void invertHessian(double[] errors) {
        RealMatrix rough = hessian(0.5);
        if (Double.isFinite(rough.getFrobeniusNorm())) {
            takeNewtonStep(new EigenDecompositionSymmetric(rough));
        }
        // There are two extrapolations to a step of 0, and their difference estimates the error of either.
        RealMatrix middle = hessian(0.5);
        RealMatrix best = middle.scalarMultiply(4).subtract(hessian(1)).scalarMultiply(1.0 / 3);
        RealMatrix hessianError = hessian(0.25)
                .scalarMultiply(4)
                .subtract(middle)
                .scalarMultiply(1.0 / 3)
                .subtract(best);
        double slope = gradient().getNorm();
        if (!Double.isFinite(hessianError.getFrobeniusNorm() + slope)) {
            return;
        }
        EigenDecompositionSymmetric eigen = new EigenDecompositionSymmetric(best);
        double[] variances = new double[free.size()];
        for (int k = 0; k < free.size(); k++) {
            RealVector direction = eigen.getEigenvector(k);
            double curvature = eigen.getEigenvalue(k);
            // Just off the crest of a curved ridge, the slope across the ridge looks like curvature along it.
            boolean flat = curvature
                    < NEGLIGIBLE_CURVATURE
                            + 10 * Math.abs(direction.dotProduct(hessianError.operate(direction)))
                            + slope;
            for (int i = 0; i < variances.length; i++) {
                double component = direction.getEntry(i);
                variances[i] += !flat
                        ? component * component / curvature
                        : Math.abs(component) > RIDGE_COMPONENT ? Double.NaN : 0;
            }
        }
        for (int i = 0; i < variances.length; i++) {
            errors[free.get(i).index()] = free.get(i).conditionalError() * Math.sqrt(variances[i]);
        }
    }

    /** Moves the centre by one step of Newton's method in the clearly curved directions, unless that raises the loss. */
    private void takeNewtonStep(EigenDecompositionSymmetric eigen) {
        RealVector gradient = gradient();
        double[] moved = centre.clone();
        for (int k = 0; k < free.size(); k++) {
            RealVector direction = eigen.getEigenvector(k);
            double curvature = eigen.getEigenvalue(k);
            double length = curvature > CLEAR_CURVATURE ? direction.dotProduct(gradient) / curvature : 0;
            for (int i = 0; i < free.size(); i++) {
                moved[free.get(i).index()] -=
                        length * direction.getEntry(i) * free.get(i).conditionalError();
            }
        }
        double lossThere = Arrays.stream(moved).allMatch(Double::isFinite) ? loss.at(moved) : Double.NaN;
        if (lossThere <= lossAtCentre + NEGLIGIBLE_CURVATURE) {
            centre = moved;
            lossAtCentre = lossThere;
        }
    }

    private RealVector gradient() {
        return new ArrayRealVector(free.stream().mapToDouble(this::slope).toArray());
    }

    /** The slope of the loss along a coordinate, for each conditional standard error, by the five-point stencil. */
    private double slope(Coordinate along) {
        double step = along.step() / 8;
        double[] at = lossesAlong(along.index(), step, -step, 2 * step, -2 * step);
        return (8 * (at[0] - at[1]) - (at[2] - at[3])) / (12 * step) * along.conditionalError();
    }

    /** The scaled Hessian by central differences, with each coordinate's step multiplied by the given fraction. */
    private RealMatrix hessian(double fraction) {
        int size = free.size();
        List<double[]> stencil = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                // On the diagonal, both half steps fall on the same coordinate.
                double move = i == j ? fraction / 2 : fraction;
                stencil.add(movedAlong(free.get(i), free.get(j), move));
                stencil.add(movedAlong(free.get(i), free.get(j), -move));
            }
        }
        double[] losses = loss.atEach(stencil.toArray(double[][]::new));
        double[][] secondDifferences = new double[size][size];
        RealMatrix hessian = MatrixUtils.createRealMatrix(size, size);
        for (int i = 0, next = 0; i < size; i++) {
            for (int j = 0; j <= i; j++, next += 2) {
                secondDifferences[i][j] = losses[next] + losses[next + 1] - 2 * lossAtCentre;
            }
            for (int j = 0; j <= i; j++) {
                Coordinate row = free.get(i);
                Coordinate column = free.get(j);
                double difference = i == j
                        ? secondDifferences[i][i]
                        : (secondDifferences[i][j] - secondDifferences[i][i] - secondDifferences[j][j]) / 2;
                double entry = difference
                        * row.conditionalError()
                        * column.conditionalError()
                        / (fraction * fraction * row.step() * column.step());
                hessian.setEntry(i, j, entry);
                hessian.setEntry(j, i, entry);
            }
        }
        return hessian;
    }

    /** The centre, moved along two coordinates by the same fraction of each one's step. */
    private double[] movedAlong(Coordinate one, Coordinate other, double fraction) {
        double[] position = centre.clone();
        position[one.index()] += fraction * one.step();
        position[other.index()] += fraction * other.step();
        return position;
    }

    /** The loss at each of these offsets from the centre along one coordinate. */
    private double[] lossesAlong(int index, double... offsets) {
        double[][] positions = new double[offsets.length][];
        for (int i = 0; i < offsets.length; i++) {
            positions[i] = centre.clone();
            positions[i][index] += offsets[i];
        }
        return loss.atEach(positions);
    }
}
