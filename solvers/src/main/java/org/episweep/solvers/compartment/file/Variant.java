package org.episweep.solvers.compartment.file;

import java.util.List;
import java.util.Map;
import org.episweep.solvers.formula.terms.SparsePattern;

/**
 * The choices that change a model's form, and not only its values. Each variant is read and compiled separately.
 *
 * @param stages the number of stages of each flow that has {@code stages}; empty for one stage each
 * @param curveCapacities how many times each curve has room for; empty for what the file's own curves need
 * @param patterns by name, the pattern of each sparse matrix that the point replaces
 */
public record Variant(
        Extent extent, List<Integer> stages, List<Integer> curveCapacities, Map<String, SparsePattern> patterns) {
    public static final Variant PLAIN = new Variant(Extent.WHOLE, List.of(), List.of(), Map.of());

    /** How much of a model a solver uses. */
    public enum Extent {
        /** The whole model, with each noise at its mean. */
        WHOLE,
        /** The whole model, with each noise as a part of the state. */
        WITH_NOISE,
        /** The model under {@code settle}: with the values listed there, and without switches, series, outputs and one-off events. */
        SETTLING,
        /** The model with every switch off, and without series and outputs. */
        BEFORE_INFECTION,
        /**
         * The model with every switch off, without series, outputs and events, and with the clock stopped at one time.
         */
        AT_ONE_TIME;

        /** Whether the model has its switches, series and outputs. */
        public boolean isWhole() {
            return this == WHOLE || this == WITH_NOISE;
        }
    }

    public boolean isPlain() {
        return extent == Extent.WHOLE && stages.isEmpty() && curveCapacities.isEmpty() && patterns.isEmpty();
    }
}
