package org.episweep.solvers.numerics.ode;

import org.episweep.solvers.numerics.ode.loops.TieredStepLoops;

/**
 * The Taylor series method (Jorba and Zou 2005). One series costs less than a step of {@link DormandPrince}, and reaches about
 * three times as far. The width is read from the series, so no step is rejected, and the series is its own dense output.
 */
final class Taylor extends Stepper {
    private static final int ORDER = SeriesExpansion.ORDER;
    /**
     * The limit on a series' last term, as a share of the tolerance. What the series omits is about a third of that term, so
     * the error at a step's end is a thirtieth of the tolerance, as it is for {@link DormandPrince}.
     */
    private static final double LAST_TERM_SHARE = 0.1;
    /** The term before the last may be this many times larger. It decides only where the last term happens to vanish. */
    private static final double PREVIOUS_TERM_FACTOR = 8;
    /** The longest step, in the series' units of time. In far too short a unit, the high coefficients could underflow. */
    private static final double MAX_GROWTH = 16;
    /** Where in a piece its branches are read. The share is irrational, so that no test such as t = 5 holds there. */
    private static final double INSIDE_SHARE = 0.41421356237309503;

    private static final long BITS_OF_ONE = Double.doubleToRawLongBits(1);
    /** Centres the error of {@link #inverseRoot}, which would otherwise be up to 6% too large. */
    private static final double ROOT_BIAS = 0.97;

    private final double[] inputs = new double[size + 2];
    private final double[] coefficients = new double[ORDER * size];
    private final double[] errorScales = new double[size];
    private final int amounts;
    private double unit;

    Taylor(OdeSystem system, double tolerance) {
        super(system, tolerance);
        amounts = system.amounts();
    }

    /**
     * Expands the solution through the state y at time t, and returns the width over which the series is accurate.
     *
     * @param guess a guess at that width, which keeps the coefficients within the range of a double
     * @param looseness the factor from {@link Integrator#loosen}
     */
    double expand(SeriesExpansion expansion, double t, double[] y, double guess, double looseness) {
        time = t;
        width = guess;
        unit = guess;
        for (int i = 0; i < size; i++) {
            start[i] = y[i];
            inputs[i] = y[i];
        }
        inputs[size] = unit;
        inputs[size + 1] = earliest + INSIDE_SHARE * (latest - earliest);
        expansion.expand(t, inputs, coefficients);

        computeErrorScales(start, errorScales);
        double limit = LAST_TERM_SHARE * looseness * (interpolationTolerance > 0 ? interpolationTolerance : tolerance);
        // Magnitudes are in the order of their bits, and a maximum of longs needs no branch.
        long last = 0;
        long previous = 0;
        for (int i = 0, first = (ORDER - 1) * size; i < size; i++) {
            double weight = 1 / (limit * errorScales[i]);
            last = Math.max(last, Double.doubleToRawLongBits(coefficients[first + i] * weight) & Long.MAX_VALUE);
            previous = Math.max(
                    previous,
                    Double.doubleToRawLongBits(coefficients[first - size + i] * weight / PREVIOUS_TERM_FACTOR)
                            & Long.MAX_VALUE);
        }
        return unit * Math.min(MAX_GROWTH, Math.min(inverseRoot(last, ORDER), inverseRoot(previous, ORDER - 1)));
    }

    /**
     * Returns x^(-1/n) to within 4%, given the bits of x. The bits of a double are nearly linear in its logarithm (Blinn 1997,
     * "Floating-point tricks"), and four square roots in a row would hold up the whole step.
     */
    private static double inverseRoot(long bits, int n) {
        return ROOT_BIAS * Double.longBitsToDouble(BITS_OF_ONE - (bits - BITS_OF_ONE) / n);
    }

    /**
     * Sums the series over a width, and leaves the result in {@link #end}. Returns false if that is no valid state, because
     * the series does not exist here or an amount passes through zero.
     */
    boolean advance(double h) {
        width = h;
        sum(h, 0, size, increment);
        boolean valid = true;
        for (int i = 0; i < size; i++) {
            end[i] = start[i] + increment[i];
            valid &= (end[i] >= 0 || i >= amounts) && Math.abs(end[i]) <= Double.MAX_VALUE;
        }
        return valid;
    }

    @Override
    void incrementWithin(double t, int from, int to, double[] out) {
        sum(t - time, from, to, out);
    }

    private void sum(double elapsed, int from, int to, double[] out) {
        TieredStepLoops.forSeries(backend, to - from).sumSeries(coefficients, size, elapsed / unit, out, from, to);
    }
}
