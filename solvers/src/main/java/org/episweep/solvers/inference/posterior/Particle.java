package org.episweep.solvers.inference.posterior;

import java.io.Serializable;
import org.episweep.solvers.inference.posterior.BayesianModel.Score;

/**
 * Values of the unknowns, with their {@link Score}. A particle keeps the score of its own random run until it moves, which makes
 * the sampler exact for a stochastic model (the pseudo-marginal method of Andrieu and Roberts 2009).
 *
 * @param seed the seed of that run, with which it can be repeated, and by which copies of a particle are recognised
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Particle(double[] values, long seed, double logLikelihood, double[] misses) implements Serializable {}
