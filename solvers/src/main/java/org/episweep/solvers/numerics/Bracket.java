package org.episweep.solvers.numerics;

/**
 * The ends between which a root is known to lie, for a search that brings its own steps. Those are faster than {@link
 * Roots} where a slope or a bound is known, and they allow an end to be infinite.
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

    /** Moves an end to a trial, given whether the root lies above it. */
    public void narrow(double trial, boolean rootIsAbove) {
        low = rootIsAbove ? trial : low;
        high = rootIsAbove ? high : trial;
    }

    public boolean surrounds(double x) {
        return low < x && x < high;
    }

    public boolean reaches(double x) {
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
