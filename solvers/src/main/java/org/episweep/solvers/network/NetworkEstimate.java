package org.episweep.solvers.network;

import java.util.OptionalDouble;

/**
 * What Monte Carlo gives for a random profile.
 *
 * @param outcome the estimates
 * @param r0StandardError of the estimate of R0
 * @param growthRateStandardError of the estimate of the growth rate, by the delta method; empty where that is
 * @param tailShare the share of all contacts that fall in the last tenth of the horizon; in a decline, each is
 *     weighted by exp(-r t). Unless the profile is meant to end there, more than a trace means that the horizon is too
 *     short
 */
public record NetworkEstimate(
        NetworkOutcome outcome, double r0StandardError, OptionalDouble growthRateStandardError, double tailShare) {}
