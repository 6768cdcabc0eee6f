package org.episweep.solvers.compartment.model;

import org.episweep.schemas.Location;
import org.episweep.solvers.formula.Term;

/**
 * Movement between two compartments, given by index.
 *
 * @param rate the total rate, not that per head
 * @param infection whether it counts as a new infection
 * @param label how messages name it, such as "flow 2 (S to E)"
 */
public record Flow(int from, int to, Term rate, boolean infection, String label, Location location) {
    /** The end that is left out. */
    public static final int OUTSIDE = -1;
}
