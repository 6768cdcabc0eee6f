package org.episweep.solvers.network;

/**
 * An infectivity profile Λ(t): the rate at which a case makes infectious contacts along each edge, at time t after
 * infection. Its integral is A. Constructors throw an {@link org.episweep.solvers.InvalidPointException} for a value
 * outside its domain.
 */
public sealed interface Profile permits GammaProfile, BoxProfile, SirProfile, StagedProfile {}
