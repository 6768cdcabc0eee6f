package org.episweep.solvers.inference.likelihood;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.hipparchus.util.FastMath;

/** The weights of a filter's particles since they were last resampled. */
final class ParticleWeights {
    /** Replaces one particle with a copy of another. */
    @FunctionalInterface
    interface Copier {
        void copy(int from, int to);
    }

    private final double[] logWeights;

    /** The weights as shares of the largest, which are up to date unless {@link #total} is NaN. */
    private final double[] weights;

    private final int[] offspring;
    private boolean equal = true;
    private double largest;
    private double total = Double.NaN;
    private double squares;

    ParticleWeights(int count) {
        logWeights = new double[count];
        weights = new double[count];
        offspring = new int[count];
    }

    /** Whether nothing has been weighed since the last resampling. */
    boolean areEqual() {
        return equal;
    }

    /** Multiplies each weight above 0 by a density, given its log for each particle, and returns whether any is still above 0. */
    boolean multiply(IntToDoubleFunction logDensity) {
        double most = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < logWeights.length; i++) {
            if (logWeights[i] > Double.NEGATIVE_INFINITY) {
                logWeights[i] += logDensity.applyAsDouble(i);
                most = Math.max(most, logWeights[i]);
            }
        }
        largest = most;
        equal = false;
        total = Double.NaN;
        return most > Double.NEGATIVE_INFINITY;
    }

    double logMean() {
        update();
        return largest == Double.NEGATIVE_INFINITY ? largest : largest + FastMath.log(total / weights.length);
    }

    /** Kish's effective sample size. */
    double effectiveSize() {
        update();
        return total * total / squares;
    }

    /** A copy of the weights that adds up to 1. */
    double[] normalised() {
        update();
        return Arrays.stream(weights).map(weight -> weight / total).toArray();
    }

    /**
     * Resamples systematically (Kitagawa 1996), which makes the weights equal. A particle that has offspring stays in its place, so
     * only those that have none are overwritten.
     *
     * @param uniform a uniform value strictly between 0 and 1
     */
    void resample(double uniform, Copier copier) {
        update();
        int count = weights.length;
        double scale = count / total;
        double reached = 0;
        int given = 0;
        int heaviest = 0;
        for (int i = 0; i < count; i++) {
            reached += weights[i];
            int due = Math.min(count, (int) (reached * scale + uniform));
            offspring[i] = due - given;
            given = due;
            heaviest = weights[i] == 1 ? i : heaviest;
        }
        // Rounding may leave the last one over.
        offspring[heaviest] += count - given;
        for (int from = 0, to = 0; from < count; from++) {
            for (int copies = offspring[from]; copies > 1; copies--, to++) {
                while (offspring[to] > 0) {
                    to++;
                }
                copier.copy(from, to);
            }
        }
        Arrays.fill(logWeights, 0);
        largest = 0;
        equal = true;
        total = Double.NaN;
    }

    private void update() {
        if (Double.isNaN(total)) {
            double sum = 0;
            double sumOfSquares = 0;
            for (int i = 0; i < weights.length; i++) {
                weights[i] = FastMath.exp(logWeights[i] - largest);
                sum += weights[i];
                sumOfSquares += weights[i] * weights[i];
            }
            total = sum;
            squares = sumOfSquares;
        }
    }
}
