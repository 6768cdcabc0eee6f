package org.episweep.solvers.network.sampled;

import org.hipparchus.util.FastMath;

/**
 * How finely profiles must be integrated. That depends on the growth rates, so it comes from an earlier pass.
 *
 * @param growth the network's growth rate, at which the variance between profiles is measured
 * @param lowest the lowest of the exact, approximate and homogeneous growth rates, or 0 if that is lower
 * @param highest the highest of those growth rates, or 0 if that is higher
 * @param scale the smallest number of contacts along an edge to which an output is sensitive
 */
public record Resolution(double growth, double lowest, double highest, double scale) {
    static final Resolution FIRST_GUESS = new Resolution(0, 0, 0, 1e-3);

    /** The error allowed in a panel, as a share of {@code scale}. */
    private static final double TOLERANCE = 1e-9;

    /** The largest change in r t across a panel. */
    private static final double MAX_DISCOUNT_IN_PANEL = 4;

    /** Returns the resolution for these growth rates, of which none is above the homogeneous one. */
    public static Resolution of(double growth, double approximate, double homogeneous, double scale) {
        return scale == 0
                ? FIRST_GUESS
                : new Resolution(growth, Math.min(0, Math.min(growth, approximate)), Math.max(0, homogeneous), scale);
    }

    /** Returns whether a pass at this resolution was fine enough, given the resolution that its results call for. */
    boolean suffices(Resolution needed, double horizon) {
        double slack = MAX_DISCOUNT_IN_PANEL / horizon;
        return needed.highest <= Math.max(1.5 * highest, slack)
                && needed.lowest >= 1.1 * lowest - slack
                && needed.scale >= scale / 10;
    }

    /**
     * Returns the error allowed in the number of contacts in a panel that ends at this time. A decline gives late
     * contacts more weight, and so allows less.
     */
    double allowedError(double time) {
        return TOLERANCE * scale * (lowest == 0 ? 1 : FastMath.exp(lowest * time));
    }

    /**
     * Returns whether exp(−r t) changes too much across a panel. Late panels may be wider, in proportion to their time.
     */
    boolean isTooWide(double from, double to) {
        double width = to - from;
        return (width * highest > MAX_DISCOUNT_IN_PANEL && width > from)
                || (-width * lowest > MAX_DISCOUNT_IN_PANEL && width > to / 64);
    }

    /**
     * Returns whether first contacts still matter at this time. After this many contacts they are damped by
     * exp(−contacts), which underflows at 750 and is below the last digit at 40.
     */
    boolean firstContactsMatter(double contacts, double time) {
        return contacts < Math.min(750, 40 - lowest * time);
    }
}
