package org.episweep.solvers.network;

import java.util.OptionalDouble;

/**
 * The Monte Carlo estimates for a random profile, with their standard errors.
 *
 * @param outcome the estimates
 * @param r0StandardError the standard error of R0
 * @param growthRateStandardError the standard error of the growth rate, by the delta method; empty if the growth rate
 *     is
 * @param tailShare the share of all contacts that fall in the last tenth of the horizon; in a decline, each is weighted
 *     by exp(-r t). Unless the profile is meant to end there, more than a trace means that the horizon is too short
 */
public record NetworkEstimate(
        NetworkOutcome outcome, double r0StandardError, OptionalDouble growthRateStandardError, double tailShare) {}
