package org.episweep.solvers.inference.likelihood;

import java.io.Serializable;

/** A column of the data that describes a unit, such as a school's size. The solver runs once for each combination of such columns. */
public record Condition(String name, Role role) implements Serializable {
    /** What a condition means to a frequency, whose expected count is the number of like units times the outcome's probability. */
    public enum Role {
        /** Units that differ in this condition are unlike, as households of different sizes are. */
        UNIT,
        /** The condition is the unit's outcome, as a household's number of cases is. */
        OUTCOME,
        /** The condition may be either or both, so the like units cannot be counted. */
        UNKNOWN
    }
}
