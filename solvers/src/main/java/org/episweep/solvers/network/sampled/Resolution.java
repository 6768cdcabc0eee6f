package org.episweep.solvers.network.sampled;

import org.hipparchus.util.FastMath;

/**
 * How finely profiles must be integrated. That depends on the answer, so it comes from an earlier pass.
 *
 * @param growth the growth rate, at which the spread between profiles is measured
 * @param lowest the lowest of the three growth rates, or 0 if that is lower
 * @param highest the highest of them, or 0 if that is higher
 * @param scale the smallest number of contacts along an edge to which an output is sensitive
 */
public record Resolution(double growth, double lowest, double highest, double scale) {
    static final Resolution FIRST_GUESS = new Resolution(0, 0, 0, 1e-3);

    private static final double TOLERANCE = 1e-9;

    /** The largest change in r t across a panel. */
    private static final double DISCOUNT = 4;

    /** The resolution for these growth rates, of which none is above the homogeneous one. */
    public static Resolution of(double growth, double approximate, double homogeneous, double scale) {
        return scale == 0
                ? FIRST_GUESS
                : new Resolution(growth, Math.min(0, Math.min(growth, approximate)), Math.max(0, homogeneous), scale);
    }

    /** Whether a pass at this resolution was fine enough for what it found. */
    boolean suffices(Resolution needed, double horizon) {
        double slack = DISCOUNT / horizon;
        return needed.highest <= Math.max(1.5 * highest, slack)
                && needed.lowest >= 1.1 * lowest - slack
                && needed.scale >= scale / 10;
    }

    /** The error in the number of contacts that does not matter up to this time. Decline gives late ones more weight. */
    double allowance(double time) {
        return TOLERANCE * scale * (lowest == 0 ? 1 : FastMath.exp(lowest * time));
    }

    /** Whether exp(-r t) changes too much across a panel. Under growth, panels may widen as it dies out. */
    boolean isTooWide(double from, double to) {
        double width = to - from;
        return (width * highest > DISCOUNT && width > from) || (-width * lowest > DISCOUNT && width > to / 64);
    }

    /** Whether first contacts still matter at this time, after so many contacts. */
    boolean seesFirstContacts(double contacts, double time) {
        return contacts < Math.min(750, 40 - lowest * time);
    }
}
