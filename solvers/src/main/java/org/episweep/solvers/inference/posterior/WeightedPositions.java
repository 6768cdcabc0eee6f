package org.episweep.solvers.inference.posterior;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.episweep.solvers.numerics.random.LogWeights;

/** A weighted sample of positions, none of which is a copy of another. The weights are above 0, and need not add up to 1. */
@SuppressWarnings("ArrayRecordComponent") // never compared
record WeightedPositions(double[][] positions, double[] weights) {
    int dimensions() {
        return positions.length == 0 ? 0 : positions[0].length;
    }

    double totalWeight() {
        double total = 0;
        for (double weight : weights) {
            total += weight;
        }
        return total;
    }

    double effectiveSize() {
        return LogWeights.effectiveSize(weights);
    }

    double mean(int coordinate) {
        return meanOf(position -> position[coordinate]);
    }

    double meanOf(ToDoubleFunction<double[]> function) {
        double total = 0;
        for (int p = 0; p < weights.length; p++) {
            total += weights[p] * function.applyAsDouble(positions[p]);
        }
        return total / totalWeight();
    }

    /** Kurtosis less squared skewness along one coordinate. It is 3 for a normal distribution, and falls to 1 for two sharp peaks. */
    double unimodality(int coordinate) {
        double mean = mean(coordinate);
        double total = totalWeight();
        double second = 0;
        double third = 0;
        double fourth = 0;
        for (int p = 0; p < weights.length; p++) {
            double offset = positions[p][coordinate] - mean;
            double square = weights[p] / total * offset * offset;
            second += square;
            third += square * offset;
            fourth += square * offset * offset;
        }
        return (fourth - third * third / second) / (second * second);
    }

    /** The positions at or below the mean of one coordinate, and those above it. */
    List<WeightedPositions> halves(int coordinate) {
        double mean = mean(coordinate);
        return List.of(where(position -> position[coordinate] <= mean), where(position -> position[coordinate] > mean));
    }

    private WeightedPositions where(Predicate<double[]> test) {
        double[][] keptPositions = new double[weights.length][];
        double[] keptWeights = new double[weights.length];
        int count = 0;
        for (int p = 0; p < weights.length; p++) {
            if (test.test(positions[p])) {
                keptPositions[count] = positions[p];
                keptWeights[count++] = weights[p];
            }
        }
        return new WeightedPositions(Arrays.copyOf(keptPositions, count), Arrays.copyOf(keptWeights, count));
    }
}
