package org.episweep.solvers.capability;

import java.io.Serializable;
import org.episweep.schemas.Location;
import org.episweep.solvers.formula.Formula;

/**
 * A formula that is to be evaluated along a model's solution, such as {@code new(onsets)}.
 *
 * @param location the line to blame for a mistake in the formula
 */
public record Readout(Formula formula, Location location) implements Serializable {}
