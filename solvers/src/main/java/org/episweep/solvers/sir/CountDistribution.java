package org.episweep.solvers.sir;

import org.episweep.solvers.DetailRows;

/** A probability distribution over a number of people, from 0 up. Immutable. */
public final class CountDistribution {
    private final double[] probabilities;
    private final double mean;
    private final double sd;

    /** Keeps the array without copying it, and clips values that rounding has taken outside 0 to 1. */
    CountDistribution(double[] probabilities) {
        this.probabilities = probabilities;
        int mode = 0;
        for (int count = 0; count < probabilities.length; count++) {
            probabilities[count] = Math.max(0, Math.min(1, probabilities[count]));
            mode = probabilities[count] > probabilities[mode] ? count : mode;
        }
        // Moments about the mode keep their digits when nearly all the probability is there.
        double firstMoment = 0;
        double secondMoment = 0;
        for (int count = 0; count < probabilities.length; count++) {
            double distance = count - mode;
            firstMoment += probabilities[count] * distance;
            secondMoment += probabilities[count] * distance * distance;
        }
        mean = mode + firstMoment;
        sd = Math.sqrt(Math.max(0, secondMoment - firstMoment * firstMoment));
    }

    /** The largest number that the model allows. */
    public int largest() {
        return probabilities.length - 1;
    }

    /** The probability of exactly this number; 0 outside the range. */
    public double probability(int count) {
        return count >= 0 && count < probabilities.length ? probabilities[count] : 0;
    }

    /** The mean. */
    public double mean() {
        return mean;
    }

    /** The standard deviation. */
    public double sd() {
        return sd;
    }

    /** Adds a row of the number and its probability for every number from {@code smallest} up. */
    void addTo(DetailRows rows, int smallest) {
        for (int count = smallest; count < probabilities.length; count++) {
            rows.add(count).add(probabilities[count]);
        }
    }
}
