package org.episweep.solvers.capability;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.SolverOptions;
import org.jspecify.annotations.Nullable;

/** Read-outs that have been compiled with their model, each known by its index. Threads share this object. */
public interface CompiledReadouts extends Serializable {
    /** The names of the groups by which a read-out varies. */
    List<String> groupsOf(int readout);

    /** Whether a read-out counts events since the previous time that was read, as {@code new(onsets)} does. */
    boolean countsSinceLast(int readout);

    /**
     * The index of one cell of a read-out, in the array that a {@link Listener} receives.
     *
     * @param labels gives the position of the cell's label in the group of each name
     */
    int indexOf(int readout, ToIntFunction<String> labels);

    /** The time at which the solution starts at a point, and with it the first count. */
    double start(Point point);

    /** Whether the start depends on the point's parameters. */
    boolean startVaries();

    /** The model as a filter runs it, if it is random. */
    Optional<ParticleModel> particles();

    /** Opens the read-outs of a model that is not random, for one thread. */
    Reader open(SolverOptions options);

    /** Solves the model for its read-outs. It is for one thread. */
    @FunctionalInterface
    interface Reader {
        /**
         * Solves the model once, and passes the read-outs to the listener at each time of each schedule.
         *
         * @param extraValues the value of each of the extra names that the read-outs were compiled with
         * @param schedules lists of ascending times, none before the start; each counts from its own previous time
         * @param results if not null, receives what the solver itself gives for the point, from the same solution
         */
        void read(
                Point point, double[] extraValues, double[][] schedules, Listener listener, @Nullable Results results);
    }

    /** Receives the read-outs at one time. */
    @FunctionalInterface
    interface Listener {
        /** Receives every cell of every read-out at {@code schedules[schedule][index]}, in an array that is reused. */
        void at(int schedule, int index, double[] values);
    }
}
