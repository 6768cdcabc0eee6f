package org.episweep.solvers.network;

import java.util.OptionalDouble;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;

/**
 * The estimate for a random profile. Only the profiles are sampled: given one, its contacts are integrated, which
 * leaves less variance than simulating them would.
 *
 * <p>The quadrature and the standard error both need the growth rate. A pilot on a few profiles finds it roughly, and a
 * pass is repeated until it was made for the rate that it finds.
 */
record MonteCarlo(SampledTransmission transmission, NetworkEstimate estimate) {
    static final Parameter SAMPLES =
            Parameter.count("samples", Domain.between(2, 100_000_000), "", "How many profiles to draw");

    private static final int MOST_PASSES = 60;
    private static final int SMALLEST_PILOT = 500;

    /** The change in r t over which a standard error stays good to a few percent. */
    private static final double NEAR_ENOUGH = 0.04;

    /** Past this -r t, contacts are too rare for doubles, and exp(-r t) too steep for the histogram's bins. */
    private static final double STEEPEST_DECLINE = 500;

    /** Contacts later than this many times their discounted mean time do not count. */
    private static final double REACH = 15;

    static MonteCarlo run(ProfileSampler sampler, Degrees degrees, long samples) {
        InvalidPointException.check(SAMPLES, (double) samples);
        long all = sampler.isRandom() ? samples : 1;
        long size = Math.min(all, Math.max(SMALLEST_PILOT, all / 25));
        Resolution used = Resolution.FIRST_GUESS;
        for (int pass = 0; pass < MOST_PASSES; pass++) {
            SampledTransmission edge = new SampledTransmission(sampler, used, size);
            NetworkOutcome outcome = Outcomes.of(edge, degrees);
            Resolution needed = Resolution.of(outcome, edge.transmissibility());
            double time = outcome.growthRate().isPresent() ? discountedTime(edge, needed.growth()) : 0;
            if (used.suffices(needed, sampler.horizon())) {
                if (size == all && Math.abs(needed.growth() - used.growth()) * time <= NEAR_ENOUGH) {
                    checkDecline(needed.growth(), Math.min(sampler.horizon(), REACH * time));
                    return new MonteCarlo(edge, estimate(edge, outcome, time, needed.lowest()));
                }
                size = all;
            }
            used = needed;
        }
        throw new SolveFailedException(
                "the growth rate did not settle in " + MOST_PASSES + " passes over the profiles");
    }

    /** The mean time of a first contact when each is weighted by exp(-r t), which is -L'(r) / L(r). */
    private static double discountedTime(SampledTransmission edge, double growth) {
        Transform first = edge.firstContacts();
        return -first.at(growth / first.unit()).slope() / first.unit();
    }

    private static void checkDecline(double growth, double latest) {
        if (-growth * latest > STEEPEST_DECLINE) {
            throw new SolveFailedException("the decline is so steep that its rate rests on contacts too rare to sample;"
                    + " raise the rate or the degree, or use one of the exact network solvers");
        }
    }

    private static NetworkEstimate estimate(
            SampledTransmission edge, NetworkOutcome outcome, double time, double lowestGrowth) {
        return new NetworkEstimate(
                outcome,
                outcome.excessDegree() * edge.transmissibilityError(),
                outcome.growthRate().isPresent()
                        ? OptionalDouble.of(edge.transformError() / time)
                        : OptionalDouble.empty(),
                edge.tailShare(lowestGrowth));
    }
}
