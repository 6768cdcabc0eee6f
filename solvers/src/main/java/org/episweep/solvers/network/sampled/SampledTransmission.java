package org.episweep.solvers.network.sampled;

import java.util.ArrayList;
import java.util.List;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.network.growth.EdgeTransmission;
import org.episweep.solvers.network.growth.LaplaceTransform;
import org.episweep.solvers.network.growth.MeanRates;
import org.episweep.solvers.numerics.random.Moments;
import org.hipparchus.util.FastMath;

/** One Monte Carlo pass over a sampler's first profiles. It gives their mean transforms, and standard errors. */
final class SampledTransmission {
    /** Keeps exp from overflowing, which it does just past 709. */
    private static final double MAX_EXPONENT = 700;

    /** The share of the horizon after which contacts count as its tail. */
    private static final double TAIL_START = 0.9;

    private static final int MAX_SAMPLES_FOR_RATES = 100_000;

    private final ProfileSampler sampler;
    private final Resolution resolution;
    private final long samples;
    private final TimeHistogram contactTimes;
    private final TimeHistogram firstContactTimes;
    /** The moments, over profiles, of the chance of at least one contact. */
    private final Moments transmitted = new Moments();
    /** The moments, over profiles, of the first contacts discounted at the resolution's growth rate. */
    private final Moments discounted = new Moments();

    private final TimeHistogram.PointMasses contacts;
    private final LaplaceTransform firstContacts;
    private double contactSum;
    private double escapeSum;
    /** The discounted first contacts of the profile that is being integrated. */
    private double discountedInProfile;

    SampledTransmission(ProfileSampler sampler, Resolution resolution, long samples) {
        this.sampler = sampler;
        this.resolution = resolution;
        this.samples = samples;
        double horizon = sampler.horizon();
        double tailStart = TAIL_START * horizon;
        contactTimes = new TimeHistogram(horizon);
        firstContactTimes = new TimeHistogram(horizon);
        ProfileIntegrator integrator = new ProfileIntegrator(sampler, resolution, this::addNode);
        for (long sample = 0; sample < samples; sample++) {
            integrator.start(sample);
            discountedInProfile = 0;
            double total = integrator.advance(0, tailStart) + integrator.advance(tailStart, horizon);
            integrator.finish();
            contactSum += total;
            escapeSum += FastMath.exp(-total);
            transmitted.add(-FastMath.expm1(-total));
            discounted.add(discountedInProfile);
        }
        if (!Double.isFinite(contactSum)) {
            throw new SolveFailedException("the integral of rate is past 1e308, the largest number that can be held");
        }
        contacts = contactTimes.transform();
        firstContacts = firstContactTimes.transform();
    }

    public EdgeTransmission transmission() {
        return new EdgeTransmission(
                contactSum / (double) samples,
                transmitted.mean(),
                escapeSum / (double) samples,
                contacts,
                firstContacts,
                this::rates);
    }

    /**
     * Returns the rates for the {@code profile} table. Each is the mean over its step, so that a pulse shorter than a
     * step is counted.
     */
    private List<MeanRates> rates() {
        double horizon = sampler.horizon();
        double end = contactSum > 0 ? Math.min(horizon, 1.25 * contactTimes.timeOfShare(0.999)) : horizon;
        double step = end / MeanRates.TIMES;
        double used = (double) Math.min(samples, MAX_SAMPLES_FOR_RATES);
        double[] all = new double[MeanRates.TIMES];
        double[] first = new double[MeanRates.TIMES];
        ProfileIntegrator integrator = new ProfileIntegrator(sampler, resolution, (time, any, firstOnly) -> {});
        for (int sample = 0; sample < used; sample++) {
            integrator.start(sample);
            double escaped = 1;
            for (int i = 0; i < MeanRates.TIMES; i++) {
                double integral = integrator.advance(i * step, (i + 1) * step);
                if (integral > 0) {
                    all[i] += integral;
                    first[i] -= escaped * FastMath.expm1(-integral);
                    escaped *= FastMath.exp(-integral);
                }
            }
        }
        List<MeanRates> rates = new ArrayList<>();
        for (int i = 0; i < MeanRates.TIMES; i++) {
            rates.add(new MeanRates(MeanRates.midpoint(0, end, i), all[i] / used / step, first[i] / used / step));
        }
        return List.copyOf(rates);
    }

    double transmissibilityError() {
        return transmitted.standardError();
    }

    /** Returns the relative standard error of the transform of first contacts, at the resolution's growth rate. */
    double transformError() {
        return discounted.standardError() / discounted.mean();
    }

    /**
     * Returns the share of contacts in the last tenth of the horizon, each weighted by exp(−r t) at this growth rate.
     */
    double tailShare(double growth) {
        return contacts.shareAfter(TAIL_START, growth);
    }

    /** Records one quadrature node's contacts and first contacts. */
    private void addNode(double time, double all, double first) {
        contactTimes.add(time, all);
        if (first > 0) {
            firstContactTimes.add(time, first);
            discountedInProfile += first * FastMath.exp(Math.min(MAX_EXPONENT, -resolution.growth() * time));
        }
    }
}
