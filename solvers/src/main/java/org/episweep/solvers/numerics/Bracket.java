package org.episweep.solvers.numerics;

/**
 * An interval known to contain a root, for a search that chooses its own trial points. Where a slope or a bound is
 * known, such a search is faster than {@link Roots}, and an end of the interval may be infinite.
 */
public final class Bracket {
    private double low;
    private double high;

    public Bracket(double low, double high) {
        this.low = low;
        this.high = high;
    }

    public static Bracket unbounded() {
        return new Bracket(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /**
     * Moves the lower end to the trial point if the root is above that point, and otherwise moves the upper end there.
     */
    public void narrow(double trial, boolean rootIsAbove) {
        low = rootIsAbove ? trial : low;
        high = rootIsAbove ? high : trial;
    }

    /** Whether x is strictly between the two ends. */
    public boolean surrounds(double x) {
        return low < x && x < high;
    }

    /** Whether x is between the two ends or equal to one of them. */
    public boolean contains(double x) {
        return low <= x && x <= high;
    }

    public double middle() {
        return low + (high - low) / 2;
    }

    public double width() {
        return high - low;
    }

    public double high() {
        return high;
    }
}
