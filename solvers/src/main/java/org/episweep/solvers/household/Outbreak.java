package org.episweep.solvers.household;

import org.episweep.solvers.household.chain.Introduction;
import org.hipparchus.util.FastMath;

/**
 * The chance and speed of an outbreak in a large, susceptible population that mixes by day and is at home by night.
 *
 * @param outbreakProbability the chance that the approximating branching process never dies out
 * @param extinctionProbability the chance that it dies out, which keeps its relative accuracy however small it is
 * @param growthRate the log of {@link #dailyMultiplier()}, per day
 */
public record Outbreak(double outbreakProbability, double extinctionProbability, double growthRate) {

    static Outbreak of(Introduction.Chances chances, double growthRate) {
        return new Outbreak(chances.outbreak(), chances.extinction(), growthRate);
    }

    /** Returns the result at or below the threshold, where extinction is certain. */
    static Outbreak impossible(double growthRate) {
        return new Outbreak(0, 1, growthRate);
    }

    /** The Perron root of the one-day mean matrix. It is infinite where it passes the range of a double. */
    public double dailyMultiplier() {
        return FastMath.exp(growthRate);
    }
}
