package org.episweep.solvers;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Node;
import org.episweep.solvers.tables.GroupLabels;

/** A solver's model, where it can be read at any times, so that data need not fall on the rows of a table. */
@Internal
public interface Observable {
    /** Whether a series could read this name. */
    boolean knows(String name);

    List<GroupLabels> groups();

    /** The solver's parameter that must reach the last time, if it has one. */
    Optional<String> endParameter();

    /**
     * Prepares some formulas to be read as series are.
     *
     * @param extraNames the numbers that they read and the model does not have
     * @throws org.episweep.schemas.InputException at the line of a mistake
     */
    Readings readings(List<Node> formulas, List<String> extraNames);

    /** Formulas that are ready to be read. Threads share them. */
    interface Readings extends Serializable {
        /** The groups by which a formula varies. */
        List<String> groupsOf(int formula);

        /** Whether a formula has a count since the time before. */
        boolean countsSinceLast(int formula);

        /** Where a formula's value is among those that {@link #read} gives, for the position of a label in each group. */
        int place(int formula, ToIntFunction<String> labels);

        /** When counting starts at a point. */
        double start(Point point);

        /** Whether that depends on the point. */
        boolean startVaries();

        /**
         * Solves the model once, and shows the values at each time of each schedule.
         *
         * @param schedules ascending times, from the start on; each counts from its own time before
         */
        void read(Point point, double[] extra, double[][] schedules, Reader reader);
    }

    /** Receives the values in an array that is reused. */
    @FunctionalInterface
    interface Reader {
        void at(int schedule, int index, double[] values);
    }
}
