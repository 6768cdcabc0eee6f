package org.episweep.solvers.network.sampled;

import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.formula.bounds.SpanShape;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.quadrature.GaussPanel;
import org.hipparchus.util.FastMath;

/** Integrates one profile after another, forwards in time, on panels that end at its jumps and adapt to its shape. */
final class ProfileIntegrator {
    /** Takes the mean numbers of contacts and of first contacts that a node stands for. */
    @FunctionalInterface
    interface Sink {
        void add(double time, double contacts, double firstContacts);
    }

    /** How many halvings of the horizon are resolved. */
    static final int OCTAVES = 128;

    /** The same for a profile with contacts before then, such as a gamma density of shape 0.1. */
    private static final int MAX_OCTAVES = 900;

    private static final int MAX_SPANS = 200_000;
    private static final double ROUNDING = 2e-15;
    private static final double SMOOTH_ENOUGH = 1e-4;
    private static final double SLIVER_SHARE = 1e-6;
    private static final double HIDDEN_PEAK = 16;
    private static final double MAX_CONTACTS_IN_A_PANEL = 3;

    private final ProfileSampler profile;
    private final Resolution resolution;
    private final Sink sink;
    private final double[] rates = new double[GaussPanel.SIZE];
    private final double[] firstShares = new double[GaussPanel.SIZE];
    private double narrowest;
    private double contacts;
    private int spans;

    /** The most contacts in a span too short to divide, where earlier contacts do not dwarf them, and its time. */
    private double sliver;

    private double sliverTime;

    ProfileIntegrator(ProfileSampler profile, Resolution resolution, Sink sink) {
        this.profile = profile;
        this.resolution = resolution;
        this.sink = sink;
    }

    /** Starts on the profile of this number, at time 0. */
    void start(long sample) {
        profile.draw(sample);
        narrowest = Math.scalb(profile.horizon(), -OCTAVES);
        contacts = 0;
        spans = 0;
        sliver = 0;
    }

    /** Ends the profile. Only now can a pole at its onset be weighed against the contacts that follow. */
    void finish() {
        if (sliver > SLIVER_SHARE * Math.min(1, contacts)) {
            throw tooSharp(sliverTime);
        }
    }

    /** Goes on from where it was, and returns the integral of the rate over this span. */
    double advance(double from, double to) {
        countSpan(from);
        double width = to - from;
        if (from == 0 && width <= narrowest && hasContactsBefore(to)) {
            lookEarlier();
        }
        boolean divisible = width > Math.max(narrowest, 4 * ROUNDING * to);
        // Looking just inside the span keeps a jump at either end from being found again.
        double inFrom = divisible ? from + ROUNDING * from : from + width / 2;
        double inTo = divisible ? to - ROUNDING * to : inFrom;
        SpanShape rate = profile.enclose(inFrom, inTo);
        if (rate.isConstant() && rate.low() == 0) {
            return 0;
        }
        if (divisible && rate.cut() <= 1) {
            return split(from, Math.max(inFrom + rate.cut() * (inTo - inFrom), from + narrowest / 2), to);
        }
        double allowance = resolution.allowance(to);
        boolean flat = rate.isConstant() || (rate.high() - rate.low()) * width <= allowance;
        boolean tooWide = resolution.isTooWide(from, to) && rate.high() * width > allowance;
        if (divisible && (tooWide || (rate.rough() && !flat))) {
            return split(from, from + width / 2, to);
        }
        double largest = sample(rate, from, width);
        double integral = width * (rate.isConstant() ? largest : GaussPanel.integral(rates));
        double doubt = flat ? 0 : width * GaussPanel.unresolved(rates);
        if (divisible) {
            boolean resolved = flat
                    || (doubt <= Math.max(SMOOTH_ENOUGH * integral, allowance) && rate.high() <= HIDDEN_PEAK * largest);
            if (!resolved || (integral > MAX_CONTACTS_IN_A_PANEL && resolution.seesFirstContacts(contacts, to))) {
                return split(from, from + width / 2, to);
            }
        } else if (integral > Math.max(sliver, SLIVER_SHARE * Math.max(contacts, resolution.scale()))) {
            if (from == 0) {
                throw tooSharp(0); // the growth rate is far more sensitive to these contacts than to later ones
            }
            sliver = integral;
            sliverTime = from;
        }
        emit(from, width, integral);
        return integral;
    }

    /** A pole shows in the rate, and a pulse that is over sooner in the bound. */
    private boolean hasContactsBefore(double time) {
        double bound = profile.enclose(0, time).high();
        return (Double.isFinite(bound) ? bound : profile.rate(time / 2)) * time > resolution.allowance(time);
    }

    /** The histogram lumps such early times together, which is right only while exp(-r t) is flat across them. */
    private void lookEarlier() {
        if (resolution.highest() * narrowest > SMOOTH_ENOUGH) {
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

    private void countSpan(double time) {
        if (++spans > MAX_SPANS) {
            throw new SolveFailedException("rate changes too often to integrate in " + Words.count(MAX_SPANS)
                    + " pieces, " + profile.describe(time) + "; smooth it, or shorten the horizon");
        }
        if (spans % 1024 == 1) {
            Cancellation.check();
        }
    }

    /** Fills in the rates at the nodes, and returns the largest. */
    private double sample(SpanShape rate, double from, double width) {
        double largest = 0;
        for (int j = 0; j < GaussPanel.SIZE; j++) {
            double time = from + width * GaussPanel.node(j);
            rates[j] = rate.isConstant() ? profile.checked(rate.low(), time) : profile.rate(time);
            largest = Math.max(largest, rates[j]);
        }
        return largest;
    }

    /** The number of first contacts in a panel is known exactly, so the rule only shares it among the nodes. */
    private void emit(double from, double width, double integral) {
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
