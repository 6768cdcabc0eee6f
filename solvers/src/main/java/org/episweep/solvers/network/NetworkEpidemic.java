package org.episweep.solvers.network;

import java.util.List;
import java.util.Map;
import org.episweep.solvers.network.growth.EdgeTransmission;
import org.episweep.solvers.network.sampled.MonteCarlo;
import org.episweep.solvers.network.sampled.ProfileSampler;
import org.episweep.solvers.network.sampled.Resolution;
import org.jspecify.annotations.Nullable;

/**
 * An SIR epidemic on a large configuration-model network, after Pellis, Spencer and House (2015).
 *
 * <p>A case makes contacts along each edge at the rate Λ(t), and only the first of them infects, at the rate Λ₁(t) =
 * Λ(t) exp(-∫Λ). With d* the mean excess degree, R0 = d* ∫ E[Λ₁(t)] dt, and the growth rate r solves d* ∫ E[Λ₁(t)]
 * exp(-r t) dt = 1. The methods are safe to call from many threads.
 */
public final class NetworkEpidemic {
    private NetworkEpidemic() {}

    /**
     * Computes every output, to a relative error of 1e-8. Within 1e-7 of R0 = 1, the growth rates and the attack rate
     * are instead as good as a change of about 1e-15 in R0.
     *
     * @throws org.episweep.solvers.InvalidPointException if a pressure is given and there is nobody to exert it on
     * @throws org.episweep.solvers.SolveFailedException if an output is too large for a double
     */
    public static NetworkOutcome solve(Profile profile, Degrees degrees) {
        Infectivity given = givenInfectivity(profile);
        EdgeTransmission edge = transmission(profile, degrees);
        return given == null
                ? OutcomeCalculator.of(edge, degrees)
                : OutcomeCalculator.of(edge, degrees, given.pressureOn(degrees));
    }

    /** The mean rates along one edge, at 200 evenly spaced times that cover the profile. */
    public static List<ContactRates> rates(Profile profile, Degrees degrees) {
        return ContactRates.of(transmission(profile, degrees));
    }

    /**
     * Every output for a random profile, by Monte Carlo. The error falls as one over the root of the number of samples,
     * and the same seed gives the same answer.
     *
     * @param parameters values that replace the model's defaults
     * @param samples how many profiles to draw, from 2 to 100 million
     * @throws org.episweep.solvers.InvalidPointException if a parameter is unknown or missing, a distribution's
     *     arguments are outside its domain, or the rate is negative or undefined
     * @throws org.episweep.solvers.SolveFailedException if a profile cannot be integrated
     */
    public static NetworkEstimate estimate(
            RandomProfile profile, Map<String, ? extends Number> parameters, Degrees degrees, long samples, long seed) {
        return estimate(sample(profile.sampler(parameters, seed), degrees, samples), degrees);
    }

    /** Runs the Monte Carlo passes, each at the resolution that the outputs of the pass before call for. */
    static MonteCarlo sample(ProfileSampler sampler, Degrees degrees, long samples) {
        return MonteCarlo.run(sampler, samples, degrees.excess(), edge -> {
            NetworkOutcome found = OutcomeCalculator.of(edge, degrees);
            return Resolution.of(
                    found.growthRate().orElse(0),
                    found.growthRateApprox().orElse(0),
                    found.growthRateHomogeneous().orElse(0),
                    edge.transmissibility() / Math.max(1, found.r0()));
        });
    }

    /** Computes the outputs from a finished Monte Carlo run. */
    static NetworkEstimate estimate(MonteCarlo run, Degrees degrees) {
        return new NetworkEstimate(
                OutcomeCalculator.of(run.transmission(), degrees),
                run.r0Error(),
                run.growthRateError(),
                run.tailShare());
    }

    /** Returns the infectivity that a profile was given, or null for a staged profile, whose rates imply it. */
    private static @Nullable Infectivity givenInfectivity(Profile profile) {
        if (profile instanceof GammaProfile gamma) {
            return gamma.infectivity();
        }
        if (profile instanceof BoxProfile box) {
            return box.infectivity();
        }
        return profile instanceof SirProfile sir ? sir.infectivity() : null;
    }

    /** Returns what a profile of any kind does to one edge of a network with these degrees. */
    private static EdgeTransmission transmission(Profile profile, Degrees degrees) {
        if (profile instanceof GammaProfile gamma) {
            return gamma.transmissionOn(degrees);
        }
        if (profile instanceof BoxProfile box) {
            return box.transmissionOn(degrees);
        }
        if (profile instanceof SirProfile sir) {
            return sir.transmissionOn(degrees);
        }
        return ((StagedProfile) profile).transmission();
    }
}
