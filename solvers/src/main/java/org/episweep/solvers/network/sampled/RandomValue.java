package org.episweep.solvers.network.sampled;

import java.io.Serializable;
import java.util.List;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.numerics.distribution.DistributionFamily;

/**
 * One entry under a model's {@code draw} key: a named random value, with formulas for the arguments of its distribution
 * in the order of that distribution's keys.
 */
public record RandomValue(String name, DistributionFamily distribution, List<Formula> arguments)
        implements Serializable {}
