package org.episweep.solvers.compartment.file;

import java.util.List;

/**
 * What changes a model's form, and not only its values. Each variant is read and compiled apart.
 *
 * @param stages the number for each flow that has {@code stages}, or none for 1 each
 * @param curveRoom how many times each curve has room for, or none for what the file's own need
 */
public record Variant(Reading reading, List<Integer> stages, List<Integer> curveRoom) {
    public static final Variant PLAIN = new Variant(Reading.WHOLE, List.of(), List.of());

    /** How much of a model a solver takes. */
    public enum Reading {
        WHOLE,
        /** With every switch off, and without series and outputs. */
        BEFORE_INFECTION,
        /** That, with the clock stopped and no events. */
        AT_ONE_TIME
    }

    public boolean isPlain() {
        return reading == Reading.WHOLE && stages.isEmpty() && curveRoom.isEmpty();
    }
}
