package org.episweep.solvers.capability;

import java.util.List;
import java.util.Optional;
import org.episweep.solvers.tables.GroupLabels;

/** A model whose solution can be read at any times, so that data need not fall on the rows of a detail table. */
public interface ReadoutModel {
    /** Whether the model has this name, and a read-out may use it. */
    boolean knows(String name);

    /** Whether the model is run at random, so that its likelihood takes a particle filter. */
    boolean isRandom();

    /** The model's groups, in its own order. */
    List<GroupLabels> groups();

    /** The solver's parameter that must reach the last time that is read, such as {@code end_time}, if it has one. */
    Optional<String> endParameter();

    /**
     * Compiles formulas with the model. They may read whatever the model's own series may.
     *
     * @param extraNames the numbers that the formulas read and the model does not have
     * @throws org.episweep.schemas.InputException at the line of a mistake in a formula
     */
    CompiledReadouts compile(List<Readout> readouts, List<String> extraNames);
}
