package org.episweep.solvers.compartment.model;

import org.episweep.solvers.numerics.ode.Timeline;

/**
 * Decides when two times on a run's clock are the same. An event every 0.1 happens at 0.30000000000000004, and a row
 * at 0.3 must still show it. Events, rows, windows and summaries all use {@link #sameTime}, in both kinds of run.
 *
 * @param margin how far rounding may put a computed time from the jump that it stands for, as in {@link Timeline#margin}
 */
public record TimeTolerance(double margin) {
    /** Two times may each be off by a margin in opposite directions. This allows for twice that. */
    private static final int MARGINS_IN_SAME_TIME = 4;

    /** Far above the rounding of a time in a run of ordinary length, and far below anything that a step resolves. */
    private static final double SHARE_OF_STEP = 1e-9;

    /** The tolerance for a run between two times. It grows with their distance from 0, as their rounding does. */
    public static TimeTolerance between(double start, double end) {
        return new TimeTolerance(new Timeline(new double[] {start, end}).margin());
    }

    /** How far the end of a step of fixed length may be from a time, and still count as at that time. */
    public static double ofStep(double step) {
        return SHARE_OF_STEP * step;
    }

    /** Times that differ by no more than this are the same time. */
    public double sameTime() {
        return MARGINS_IN_SAME_TIME * margin;
    }

    /** The nearest later time at which a formula that jumps at this time has surely jumped. */
    public double justAfter(double time) {
        return time + margin;
    }

    /** The nearest earlier time at which a formula that jumps at this time has surely not yet jumped. */
    public double justBefore(double time) {
        return time - margin;
    }
}
