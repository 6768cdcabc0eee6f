package org.episweep.solvers.inference;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * Runs the independent tasks of a long calculation, on one thread or on many cores, and keeps enough of its past to resume it.
 *
 * <p>The calculation must be a pure function of its tasks' results. After an interruption it starts again from the state that
 * it last saved, and is given the results that had been finished since.
 *
 * @param <C> what a task needs that cannot be sent with it, such as a solver that is open on the worker's thread
 */
public interface Workers<C> {
    /** A piece of work whose result depends on nothing but its own fields. Neither it nor its result may change afterwards. */
    interface Task<C, R extends Serializable> extends Serializable {
        R run(C context);

        /** The task's cost beside others of its class, such as its number of evaluations. */
        default double size() {
            return 1;
        }
    }

    /** Runs tasks of one class, and returns their results in the same order. */
    <R extends Serializable> List<R> run(List<? extends Task<? super C, R>> tasks);

    /** The state that an interrupted attempt saved last, if there is one. */
    default Optional<Serializable> savedState() {
        return Optional.empty();
    }

    /** Offers a state from which the calculation can go on, in place of every result so far. The state must never change. */
    default void save(Serializable state) {}

    /** Says how far the calculation has come, in words such as "sampling". */
    default void report(String stage, long evaluations) {}

    /** Workers that run each task on the calling thread, and keep nothing. */
    static <C> Workers<C> onThisThread(C context) {
        return new Workers<>() {
            @Override
            public <R extends Serializable> List<R> run(List<? extends Task<? super C, R>> tasks) {
                return tasks.stream().<R>map(task -> task.run(context)).toList();
            }
        };
    }
}
