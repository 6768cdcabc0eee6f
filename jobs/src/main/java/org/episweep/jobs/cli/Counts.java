package org.episweep.jobs.cli;

import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Numerals;

/** Reads a whole number from the command line, where 1e6 is as good as 1000000. */
final class Counts {
    private Counts() {}

    static long parse(String text, String option, long least, long most) {
        double value = Numerals.parse(text).orElse(Double.NaN);
        if (value != Math.rint(value) || value < (double) least || value > (double) most) {
            throw Location.of(option)
                    .error("it is " + Words.quote(text) + "; it must be a whole number from " + Words.count(least)
                            + " to " + Words.count(most));
        }
        return (long) value;
    }
}
