package org.episweep.solvers.numerics.random;

/** A running mean and variance by Welford's method. Hipparchus's is in a module that nothing else needs. */
public final class Moments {
    private double count;
    private double total;
    private double mean;
    private double squares;

    public static Moments of(double[] values) {
        Moments moments = new Moments();
        for (double value : values) {
            moments.add(value);
        }
        return moments;
    }

    public void add(double value) {
        count++;
        total += value;
        double change = value - mean;
        mean += change / count;
        squares += change * (value - mean);
    }

    /** Adds a value that occurred so many times, which must be more than 0. */
    public void add(double value, double times) {
        count += times;
        total += times * value;
        double change = value - mean;
        mean += times * change / count;
        squares += times * change * (value - mean);
    }

    public double count() {
        return count;
    }

    /** The mean of the values so far. It is exact if they are all the same. */
    public double mean() {
        return mean;
    }

    /** The sum of the values so far. It is exact for whole numbers. */
    public double total() {
        return total;
    }

    /** The sample variance, which is 0 for fewer than two values. */
    public double variance() {
        return count > 1 ? squares / (count - 1) : 0;
    }

    /** The standard error of the mean. */
    public double standardError() {
        return Math.sqrt(variance() / count);
    }
}
