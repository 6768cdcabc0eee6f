package org.episweep.solvers.network.sampled;

import java.util.OptionalDouble;
import java.util.function.Function;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.network.growth.EdgeTransmission;
import org.episweep.solvers.network.growth.LaplaceTransform;

/**
 * The Monte Carlo estimate for a random profile (section 5 of Pellis and others, 2015). Only the profiles are sampled.
 * Each profile's contacts are then integrated, which leaves less variance than simulating them as the paper does.
 *
 * <p>The quadrature and the standard error both need the growth rate. So a pilot pass over a few profiles finds it
 * roughly, and passes are repeated until one finds nearly the rate that it assumed.
 */
public record MonteCarlo(
        EdgeTransmission transmission, double r0Error, OptionalDouble growthRateError, double tailShare) {
    public static final Parameter SAMPLES =
            Parameter.count("samples", Domain.between(2, 100_000_000), "", "How many profiles to draw");

    private static final int MAX_PASSES = 60;
    private static final int SMALLEST_PILOT = 500;
    private static final int SAMPLES_PER_PILOT_SAMPLE = 25;

    /**
     * A pass is accepted if its assumed and found growth rates differ by less than this over the mean time of a
     * contact. The standard error is then good to a few percent.
     */
    private static final double GROWTH_RATE_TOLERANCE = 0.04;

    /**
     * Past this value of −r t, contacts are too rare for doubles, and exp(−r t) is too steep for the histogram's bins.
     */
    private static final double STEEPEST_DECLINE = 500;

    /** Contacts later than this multiple of their discounted mean time are ignored when checking a decline. */
    private static final double LATEST_CONTACT_MULTIPLE = 15;

    /**
     * Samples this many profiles, or just one if the model has no random values.
     *
     * @param resolver gives the resolution that the growth rates of a pass call for
     */
    public static MonteCarlo run(
            ProfileSampler sampler,
            long samples,
            double excessDegree,
            Function<EdgeTransmission, Resolution> resolver) {
        InvalidPointException.check(SAMPLES, (double) samples);
        long fullSize = sampler.isRandom() ? samples : 1;
        long size = Math.min(fullSize, Math.max(SMALLEST_PILOT, fullSize / SAMPLES_PER_PILOT_SAMPLE));
        Resolution used = Resolution.FIRST_GUESS;
        for (int pass = 0; pass < MAX_PASSES; pass++) {
            SampledTransmission sampled = new SampledTransmission(sampler, used, size);
            EdgeTransmission edge = sampled.transmission();
            Resolution needed = resolver.apply(edge);
            boolean spreads = excessDegree * edge.transmissibility() > 0;
            double time = spreads ? discountedTime(edge, needed.growth()) : 0;
            if (used.suffices(needed, sampler.horizon())) {
                if (size == fullSize && Math.abs(needed.growth() - used.growth()) * time <= GROWTH_RATE_TOLERANCE) {
                    checkDecline(needed.growth(), Math.min(sampler.horizon(), LATEST_CONTACT_MULTIPLE * time));
                    return new MonteCarlo(
                            edge,
                            excessDegree * sampled.transmissibilityError(),
                            spreads ? OptionalDouble.of(sampled.transformError() / time) : OptionalDouble.empty(),
                            sampled.tailShare(needed.lowest()));
                }
                size = fullSize;
            }
            used = needed;
        }
        throw new SolveFailedException("the growth rate did not settle in " + MAX_PASSES + " passes over the profiles");
    }

    /** Returns the mean time of a first contact when each is weighted by exp(−r t), which is −L'(r) / L(r). */
    private static double discountedTime(EdgeTransmission edge, double growth) {
        LaplaceTransform first = edge.firstContacts();
        return -first.at(growth / first.unit()).slope() / first.unit();
    }

    /** Fails the point if a decline is too steep to be estimated from contacts up to the latest time. */
    private static void checkDecline(double growth, double latest) {
        if (-growth * latest > STEEPEST_DECLINE) {
            throw new SolveFailedException(
                    "the decline is so steep that its rate depends on contacts that are too rare to sample;"
                            + " raise the rate or the degree, or use one of the exact network solvers");
        }
    }
}
