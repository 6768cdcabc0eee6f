package org.episweep.solvers.capability;

import org.episweep.schemas.Words;

/** Marks a solver whose matrices must have rows of one length, so that a sweep can refuse a ragged one at its line. */
public interface RectangularMatrices {
    /** Says what is wrong with a row that is not as long as the first. */
    static String ragged(String name, int row, int length, int first) {
        return "row " + (row + 1) + " of " + name + " has " + Words.count(length, "value") + ", and row 1 has " + first
                + "; give every row the same number";
    }
}
