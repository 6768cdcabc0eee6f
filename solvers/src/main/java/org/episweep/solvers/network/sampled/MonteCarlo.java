package org.episweep.solvers.network.sampled;

import java.util.OptionalDouble;
import java.util.function.Function;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.network.growth.Transform;
import org.episweep.solvers.network.growth.Transmission;

/**
 * The estimate for a random profile. Only the profiles are sampled: given one, its contacts are integrated, which
 * leaves less variance than simulating them would.
 *
 * <p>The quadrature and the standard error both need the growth rate. A pilot on a few profiles finds it roughly, and a
 * pass is repeated until it was made for the rate that it finds.
 */
public record MonteCarlo(Transmission transmission, double r0Error, OptionalDouble growthRateError, double tailShare) {
    public static final Parameter SAMPLES =
            Parameter.count("samples", Domain.between(2, 100_000_000), "", "How many profiles to draw");

    private static final int MAX_PASSES = 60;
    private static final int SMALLEST_PILOT = 500;

    /** The change in r t over which a standard error stays good to a few percent. */
    private static final double NEAR_ENOUGH = 0.04;

    /** Past this -r t, contacts are too rare for doubles, and exp(-r t) too steep for the histogram's bins. */
    private static final double STEEPEST_DECLINE = 500;

    /** Contacts later than this many times their discounted mean time do not count. */
    private static final double REACH = 15;

    /**
     * Samples so many profiles.
     *
     * @param resolver gives the resolution that the growth rates of a pass call for
     */
    public static MonteCarlo run(
            ProfileSampler sampler, long samples, double excessDegree, Function<Transmission, Resolution> resolver) {
        InvalidPointException.check(SAMPLES, (double) samples);
        long all = sampler.isRandom() ? samples : 1;
        long size = Math.min(all, Math.max(SMALLEST_PILOT, all / 25));
        Resolution used = Resolution.FIRST_GUESS;
        for (int pass = 0; pass < MAX_PASSES; pass++) {
            SampledTransmission sampled = new SampledTransmission(sampler, used, size);
            Transmission edge = sampled.transmission();
            Resolution needed = resolver.apply(edge);
            boolean spreads = excessDegree * edge.transmissibility() > 0;
            double time = spreads ? discountedTime(edge, needed.growth()) : 0;
            if (used.suffices(needed, sampler.horizon())) {
                if (size == all && Math.abs(needed.growth() - used.growth()) * time <= NEAR_ENOUGH) {
                    checkDecline(needed.growth(), Math.min(sampler.horizon(), REACH * time));
                    return new MonteCarlo(
                            edge,
                            excessDegree * sampled.transmissibilityError(),
                            spreads ? OptionalDouble.of(sampled.transformError() / time) : OptionalDouble.empty(),
                            sampled.tailShare(needed.lowest()));
                }
                size = all;
            }
            used = needed;
        }
        throw new SolveFailedException("the growth rate did not settle in " + MAX_PASSES + " passes over the profiles");
    }

    /** The mean time of a first contact when each is weighted by exp(-r t), which is -L'(r) / L(r). */
    private static double discountedTime(Transmission edge, double growth) {
        Transform first = edge.firstContacts();
        return -first.at(growth / first.unit()).slope() / first.unit();
    }

    private static void checkDecline(double growth, double latest) {
        if (-growth * latest > STEEPEST_DECLINE) {
            throw new SolveFailedException("the decline is so steep that its rate rests on contacts too rare to sample;"
                    + " raise the rate or the degree, or use one of the exact network solvers");
        }
    }
}
