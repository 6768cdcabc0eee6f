package org.episweep.solvers.numerics.distribution;

import org.hipparchus.util.FastMath;

/** A continuous distribution, given that its value lies from min to max. Either end may be infinite. */
public final class Truncated implements Distribution {
    /** The distance from 0 and 1 of the most extreme probabilities whose quantiles are finite. */
    private static final double SMALLEST_TAIL = 0x1p-53;

    private final Distribution whole;
    private final double min;
    private final double max;
    private final double belowMin;
    private final double retainedProbability;

    public Truncated(Distribution whole, double min, double max) {
        this.whole = whole;
        this.min = min;
        this.max = max;
        belowMin = whole.cumulativeProbability(min);
        retainedProbability = whole.cumulativeProbability(max) - belowMin;
    }

    /** The probability that the whole distribution gives to the range from min to max. */
    public double retainedProbability() {
        return retainedProbability;
    }

    @Override
    public double logDensity(double x) {
        return x >= min && x <= max
                ? whole.logDensity(x) - FastMath.log(retainedProbability)
                : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double cumulativeProbability(double x) {
        return (whole.cumulativeProbability(clamp(x)) - belowMin) / retainedProbability;
    }

    @Override
    public double quantile(double probability) {
        double ofWhole = belowMin + probability * retainedProbability;
        return clamp(whole.quantile(Math.max(SMALLEST_TAIL, Math.min(1 - SMALLEST_TAIL, ofWhole))));
    }

    private double clamp(double x) {
        return Math.max(min, Math.min(max, x));
    }
}
