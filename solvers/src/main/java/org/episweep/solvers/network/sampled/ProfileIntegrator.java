package org.episweep.solvers.network.sampled;

import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.formula.bounds.SpanShape;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.quadrature.GaussPanel;
import org.hipparchus.util.FastMath;

/**
 * Integrates one sampled profile at a time, forwards in time, by adaptive Gauss quadrature. Interval arithmetic on the
 * rate's formula finds its jumps and narrow pulses, which a library's integrator would step over.
 */
final class ProfileIntegrator {
    /**
     * Receives each quadrature node's time, with the mean numbers of contacts and of first contacts that it stands for.
     */
    @FunctionalInterface
    interface NodeSink {
        void add(double time, double contacts, double firstContacts);
    }

    /** The shortest panel is the horizon halved this many times. */
    static final int OCTAVES = 128;

    /** Replaces {@link #OCTAVES} for a profile with contacts even earlier, such as a gamma density of shape 0.1. */
    private static final int MAX_OCTAVES = 900;

    private static final int MAX_SPANS = 200_000;
    /** The relative uncertainty that rounding gives a time. */
    private static final double ROUNDING = 2e-15;
    /**
     * A panel is accepted if the part of the rate that its nodes do not resolve is below this share of its integral.
     */
    private static final double UNRESOLVED_TOLERANCE = 1e-4;
    /** A span that is too short to divide may hold at most this share of the contacts. */
    private static final double MAX_INDIVISIBLE_SHARE = 1e-6;
    /** A panel is split if the bound on its rate is more than this multiple of the largest rate at its nodes. */
    private static final double MAX_BOUND_OVER_SAMPLED = 16;
    /** A panel with more contacts is split, since the rate of first contacts falls too steeply across it. */
    private static final double MAX_CONTACTS_IN_A_PANEL = 3;

    private final ProfileSampler profile;
    private final Resolution resolution;
    private final NodeSink sink;
    private final double[] rates = new double[GaussPanel.SIZE];
    private final double[] firstShares = new double[GaussPanel.SIZE];
    private double narrowest;
    /** The integral of the rate from time 0 to the end of the latest panel. */
    private double contacts;

    private int spans;

    /** The most contacts in any span that was too short to divide, unless earlier contacts dwarfed them. */
    private double indivisibleContacts;

    private double indivisibleTime;

    ProfileIntegrator(ProfileSampler profile, Resolution resolution, NodeSink sink) {
        this.profile = profile;
        this.resolution = resolution;
        this.sink = sink;
    }

    /** Draws the profile with this number, and starts at time 0. */
    void start(long sample) {
        profile.draw(sample);
        narrowest = Math.scalb(profile.horizon(), -OCTAVES);
        contacts = 0;
        spans = 0;
        indivisibleContacts = 0;
    }

    /**
     * Ends the profile, and fails if too many of its contacts were in a span that could not be divided. That can be
     * judged only now that the total is known.
     */
    void finish() {
        if (indivisibleContacts > MAX_INDIVISIBLE_SHARE * Math.min(1, contacts)) {
            throw tooSharp(indivisibleTime);
        }
    }

    /**
     * Integrates the rate over a span that starts where the last one ended, and returns the integral. The span is split
     * at any jump, and halved until each panel is resolved. Each panel's nodes go to the sink.
     */
    double advance(double from, double to) {
        countSpan(from);
        double width = to - from;
        if (from == 0 && width <= narrowest && hasContactsBefore(to)) {
            refineNearZero();
        }
        boolean divisible = width > Math.max(narrowest, 4 * ROUNDING * to);
        // Bounding the rate just inside the span keeps a jump at either end from being found again.
        double inFrom = divisible ? from + ROUNDING * from : from + width / 2;
        double inTo = divisible ? to - ROUNDING * to : inFrom;
        SpanShape rate = profile.boundRate(inFrom, inTo);
        if (rate.isConstant() && rate.low() == 0) {
            return 0;
        }
        if (divisible && rate.cut() <= 1) {
            return split(from, Math.max(inFrom + rate.cut() * (inTo - inFrom), from + narrowest / 2), to);
        }
        double allowance = resolution.allowedError(to);
        boolean flat = rate.isConstant() || (rate.high() - rate.low()) * width <= allowance;
        boolean tooWide = resolution.isTooWide(from, to) && rate.high() * width > allowance;
        if (divisible && (tooWide || (rate.rough() && !flat))) {
            return split(from, from + width / 2, to);
        }
        double largest = evaluateAtNodes(rate, from, width);
        double integral = width * (rate.isConstant() ? largest : GaussPanel.integral(rates));
        double errorEstimate = flat ? 0 : width * GaussPanel.unresolved(rates);
        if (divisible) {
            boolean resolved = flat
                    || (errorEstimate <= Math.max(UNRESOLVED_TOLERANCE * integral, allowance)
                            && rate.high() <= MAX_BOUND_OVER_SAMPLED * largest);
            if (!resolved || (integral > MAX_CONTACTS_IN_A_PANEL && resolution.firstContactsMatter(contacts, to))) {
                return split(from, from + width / 2, to);
            }
        } else if (integral
                > Math.max(indivisibleContacts, MAX_INDIVISIBLE_SHARE * Math.max(contacts, resolution.scale()))) {
            if (from == 0) {
                throw tooSharp(0); // the growth rate is far more sensitive to these contacts than to later ones
            }
            indivisibleContacts = integral;
            indivisibleTime = from;
        }
        emitNodes(from, width, integral);
        return integral;
    }

    /**
     * Returns whether the contacts before this time could matter. The bound on the rate reveals a short pulse. At a
     * pole the bound is infinite, so the rate halfway is used.
     */
    private boolean hasContactsBefore(double time) {
        double bound = profile.boundRate(0, time).high();
        return (Double.isFinite(bound) ? bound : profile.rate(time / 2)) * time > resolution.allowedError(time);
    }

    /**
     * Lets panels near time 0 become much shorter. The histogram puts all such times in one bin, so this fails unless
     * exp(−r t) is flat across them.
     */
    private void refineNearZero() {
        if (resolution.highest() * narrowest > UNRESOLVED_TOLERANCE) {
            throw tooSharp(0);
        }
        narrowest = Math.scalb(profile.horizon(), -MAX_OCTAVES);
    }

    private SolveFailedException tooSharp(double time) {
        return new SolveFailedException("rate is too sharply peaked to integrate " + profile.describe(time)
                + "; give it an upper bound with min");
    }

    private double split(double from, double middle, double to) {
        return advance(from, middle) + advance(middle, to);
    }

    /** Counts a span against the limit, and now and then checks for cancellation. */
    private void countSpan(double time) {
        if (++spans > MAX_SPANS) {
            throw new SolveFailedException("rate changes too often to integrate in " + Words.count(MAX_SPANS)
                    + " pieces, " + profile.describe(time) + "; smooth it, or shorten the horizon");
        }
        if (spans % 1024 == 1) {
            Cancellation.check();
        }
    }

    /** Evaluates the rate at a panel's nodes, and returns the largest value. */
    private double evaluateAtNodes(SpanShape rate, double from, double width) {
        double largest = 0;
        for (int j = 0; j < GaussPanel.SIZE; j++) {
            double time = from + width * GaussPanel.node(j);
            rates[j] = rate.isConstant() ? profile.requireValidRate(rate.low(), time) : profile.rate(time);
            largest = Math.max(largest, rates[j]);
        }
        return largest;
    }

    /**
     * Sends a panel's nodes to the sink. The number of first contacts in the panel follows exactly from its integral,
     * so the quadrature only shares that number among the nodes.
     */
    private void emitNodes(double from, double width, double integral) {
        double sum = 0;
        for (int j = 0; j < GaussPanel.SIZE; j++) {
            double before = Math.max(0, width * GaussPanel.integralTo(j, rates));
            firstShares[j] = GaussPanel.weight(j) * rates[j] * FastMath.exp(-before);
            sum += firstShares[j];
        }
        double firstContacts = -FastMath.exp(-contacts) * FastMath.expm1(-integral);
        for (int j = 0; j < GaussPanel.SIZE; j++) {
            sink.add(
                    from + width * GaussPanel.node(j),
                    width * GaussPanel.weight(j) * rates[j],
                    sum > 0 ? firstContacts * (firstShares[j] / sum) : 0);
        }
        contacts += integral;
    }
}
