package org.episweep.solvers.compartment.course;

/** Follows a test through a run, to find when it first and last holds, and in how many separate spells. */
final class Spells {
    private boolean started;
    private boolean heldAtStart;
    private boolean holds;
    private int count;
    private double first = Double.NaN;
    private double last = Double.NaN;

    /** Notes the test's value from this time until the time of the next note. */
    void note(double time, boolean value) {
        heldAtStart = started ? heldAtStart : value;
        started = true;
        if (value && !holds && count++ == 0) {
            first = time;
        }
        if (value || holds) {
            last = time;
        }
        holds = value;
    }

    /** When the test first held, or NaN if it never did. */
    double first() {
        return first;
    }

    /** When the last spell ended, or NaN if there was none. */
    double last() {
        return last;
    }

    /** The number of spells. In a cycle, the one that is under way at the end is the one that was at the start. */
    int count(boolean cycle) {
        return cycle && heldAtStart && holds && count > 1 ? count - 1 : count;
    }

    void copyFrom(Spells other) {
        started = other.started;
        heldAtStart = other.heldAtStart;
        holds = other.holds;
        count = other.count;
        first = other.first;
        last = other.last;
    }
}
