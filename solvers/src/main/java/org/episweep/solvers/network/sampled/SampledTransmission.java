package org.episweep.solvers.network.sampled;

import java.util.ArrayList;
import java.util.List;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.network.growth.MeanRates;
import org.episweep.solvers.network.growth.Transform;
import org.episweep.solvers.network.growth.Transmission;
import org.episweep.solvers.numerics.random.Moments;
import org.hipparchus.util.FastMath;

/** One pass over the first so many profiles of a sampler: their means, and the spread that gives standard errors. */
final class SampledTransmission {
    private static final double TAIL_START = 0.9;
    private static final int MAX_SAMPLES_FOR_RATES = 100_000;

    private final ProfileSampler sampler;
    private final Resolution resolution;
    private final long samples;
    private final TimeHistogram contactTimes;
    private final TimeHistogram firstContactTimes;
    private final Moments transmitted = new Moments();
    private final Moments discounted = new Moments();
    private final TimeHistogram.Weights contacts;
    private final Transform firstContacts;
    private double contactSum;
    private double escapeSum;
    private double discountedNow;

    SampledTransmission(ProfileSampler sampler, Resolution resolution, long samples) {
        this.sampler = sampler;
        this.resolution = resolution;
        this.samples = samples;
        double horizon = sampler.horizon();
        double tailStart = TAIL_START * horizon;
        contactTimes = new TimeHistogram(horizon);
        firstContactTimes = new TimeHistogram(horizon);
        ProfileIntegrator integrator = new ProfileIntegrator(sampler, resolution, this::add);
        for (long sample = 0; sample < samples; sample++) {
            integrator.start(sample);
            discountedNow = 0;
            double total = integrator.advance(0, tailStart) + integrator.advance(tailStart, horizon);
            integrator.finish();
            contactSum += total;
            escapeSum += FastMath.exp(-total);
            transmitted.add(-FastMath.expm1(-total));
            discounted.add(discountedNow);
        }
        if (!Double.isFinite(contactSum)) {
            throw new SolveFailedException("the integral of rate is past 1e308, the largest number that can be held");
        }
        contacts = contactTimes.transform();
        firstContacts = firstContactTimes.transform();
    }

    /** The mean rates over each step, so that a pulse shorter than a step is counted. */
    public Transmission transmission() {
        return new Transmission(
                contactSum / (double) samples,
                transmitted.mean(),
                escapeSum / (double) samples,
                contacts,
                firstContacts,
                this::rates);
    }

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
            rates.add(new MeanRates(MeanRates.middle(0, end, i), all[i] / used / step, first[i] / used / step));
        }
        return List.copyOf(rates);
    }

    double transmissibilityError() {
        return transmitted.standardError();
    }

    /** The relative standard error of the transform of first contacts, at the resolution's growth rate. */
    double transformError() {
        return discounted.standardError() / discounted.mean();
    }

    /** The share of contacts in the last tenth of the horizon, each weighted by exp(-r t) at this growth rate. */
    double tailShare(double growth) {
        return contacts.partAfter(TAIL_START, growth);
    }

    private void add(double time, double all, double first) {
        contactTimes.add(time, all);
        if (first > 0) {
            firstContactTimes.add(time, first);
            discountedNow += first * FastMath.exp(Math.min(700, -resolution.growth() * time));
        }
    }
}
