package org.episweep.solvers.network;

import java.util.OptionalDouble;

/**
 * An epidemic on a network, beside one that mixes homogeneously with the same profile and infection pressure. A value
 * that diverges is empty. So is a generation time if there are no contacts, and a growth rate if R0 is 0.
 *
 * @param excessDegree d* = E[D (D - 1)] / E[D], the mean number of a new case's other neighbours
 * @param r0 d* times the chance of transmission along an edge
 * @param generationTime the mean time from infection to the first contact along an edge
 * @param growthRate the Malthusian parameter r, negative below the threshold
 * @param growthRateApprox the growth rate from this R0 if first contacts were timed like all contacts
 * @param r0Homogeneous d* times the mean number of contacts along an edge
 * @param generationTimeHomogeneous the mean time from infection to a contact
 * @param growthRateHomogeneous the growth rate if every contact were with a new person
 * @param r0FromGrowth the R0 that a homogeneous model infers from {@code growthRate}
 * @param attackRate the share of people that a major outbreak infects; 0 unless R0 is above 1
 */
public record NetworkOutcome(
        double excessDegree,
        double r0,
        OptionalDouble generationTime,
        OptionalDouble growthRate,
        OptionalDouble growthRateApprox,
        OptionalDouble r0Homogeneous,
        OptionalDouble generationTimeHomogeneous,
        OptionalDouble growthRateHomogeneous,
        OptionalDouble r0FromGrowth,
        double attackRate) {}
