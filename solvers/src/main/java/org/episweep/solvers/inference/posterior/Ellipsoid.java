package org.episweep.solvers.inference.posterior;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.util.FastMath;

/**
 * The mean and the covariance of some weighted positions.
 *
 * @param factor the lower Cholesky factor of the covariance
 * @param logVolume the log of that factor's determinant
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record Ellipsoid(double[] centre, double[][] factor, double logVolume) implements Serializable {
    /** The share by which each variance is raised, so that rounding cannot make a very thin ridge singular. */
    private static final double RIDGE = 1e-14;

    /** Fits the positions, or returns nothing if they are too few or do not vary in every direction. */
    static Optional<Ellipsoid> of(WeightedPositions sample) {
        int size = sample.dimensions();
        double effective = sample.effectiveSize();
        if (effective < size + 3) {
            return Optional.empty();
        }
        double[] centre = new double[size];
        Arrays.setAll(centre, sample::mean);
        double[][] covariance = new double[size][size];
        double[] offset = new double[size];
        double total = sample.totalWeight();
        for (int p = 0; p < sample.weights().length; p++) {
            for (int i = 0; i < size; i++) {
                offset[i] = sample.positions()[p][i] - centre[i];
                double weighted = sample.weights()[p] / total * offset[i];
                for (int j = 0; j <= i; j++) {
                    covariance[i][j] += weighted * offset[j];
                }
            }
        }
        // A small sample looks narrower than the distribution that it came from, so this is the covariance of a new
        // draw.
        double inflation = (effective + 1) / (effective - size - 2);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                covariance[i][j] *= i == j ? inflation * (1 + RIDGE) : inflation;
                covariance[j][i] = covariance[i][j];
            }
        }
        try {
            double[][] factor = new CholeskyDecomposition(new Array2DRowRealMatrix(covariance, false), 0, 0)
                    .getL()
                    .getData();
            double logVolume = IntStream.range(0, size)
                    .mapToDouble(i -> FastMath.log(factor[i][i]))
                    .reduce(0, Double::sum);
            return Double.isFinite(logVolume)
                    ? Optional.of(new Ellipsoid(centre, factor, logVolume))
                    : Optional.empty();
        } catch (MathIllegalArgumentException singular) {
            return Optional.empty();
        }
    }

    /** This shape about another centre, with its lengths multiplied by a scale. */
    Ellipsoid around(double[] newCentre, double scale) {
        double[][] scaled = Arrays.stream(factor)
                .map(row -> Arrays.stream(row).map(entry -> scale * entry).toArray())
                .toArray(double[][]::new);
        return new Ellipsoid(newCentre, scaled, logVolume + centre.length * FastMath.log(scale));
    }

    /** The squared Mahalanobis distance of a position from the centre. The work array has the position's length. */
    double squaredDistance(double[] position, double[] work) {
        double total = 0;
        for (int i = 0; i < work.length; i++) {
            double[] row = factor[i];
            double rest = position[i] - centre[i];
            for (int j = 0; j < i; j++) {
                rest -= row[j] * work[j];
            }
            work[i] = rest / row[i];
            total += work[i] * work[i];
        }
        return total;
    }

    /** Adds to a position a normal draw with mean 0, and with this covariance times the square of the scale. */
    void addNoise(double[] position, double scale, RandomDraws random) {
        for (int j = 0; j < position.length; j++) {
            double normal = scale * random.normal();
            for (int i = j; i < position.length; i++) {
                position[i] += factor[i][j] * normal;
            }
        }
    }

    /** The share of one coordinate's variance that the coordinates before it leave unexplained. */
    double unexplainedShare(int coordinate) {
        double[] row = factor[coordinate];
        return row[coordinate]
                * row[coordinate]
                / Arrays.stream(row).map(entry -> entry * entry).reduce(0, Double::sum);
    }
}
