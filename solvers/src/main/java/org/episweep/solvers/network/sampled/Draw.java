package org.episweep.solvers.network.sampled;

import java.io.Serializable;
import java.util.List;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.numerics.distribution.DistributionFamily;

/** A named random value of a model, whose arguments are in the order of the distribution's keys. */
public record Draw(String name, DistributionFamily distribution, List<Formula> arguments) implements Serializable {}
