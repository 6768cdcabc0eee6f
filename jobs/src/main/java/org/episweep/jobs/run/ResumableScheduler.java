package org.episweep.jobs.run;

import java.io.IOException;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.episweep.jobs.store.Checkpoints;
import org.episweep.jobs.sweep.point.Scheduler;
import org.episweep.schemas.Words;
import org.episweep.solvers.inference.Workers;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The scheduler of one chunk. It writes a checkpoint of a long point every so often, and resumes a point from its checkpoint.
 *
 * @param pool null if every task is to run on the calling thread
 * @param progress is told, in a few words, how far a point has come
 */
record ResumableScheduler(Checkpoints checkpoints, @Nullable TaskPool pool, Consumer<String> progress)
        implements Scheduler {
    /** A point that has run for this long gets its first checkpoint. The pause then doubles up to the longest. */
    private static final Duration FIRST_PAUSE = Duration.ofSeconds(2);

    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(20);

    /** A batch of tasks should take no longer than this, since no checkpoint is written during it. */
    private static final double BATCH_SECONDS = 20;

    /** What a point needs to resume: the state that it saved last, and the results of its tasks since then. */
    private record Checkpoint(@Nullable Serializable state, List<Serializable> results) implements Serializable {}

    @Override
    public <C, R> R withWorkers(long pointId, C context, Opener<C> opener, Function<Workers<C>, R> calculation) {
        PointWorkers<C> workers = new PointWorkers<>(pointId, context, opener);
        R result = calculation.apply(workers);
        workers.finish();
        return result;
    }

    private final class PointWorkers<C> implements Workers<C> {
        private final long pointId;
        private final C context;
        private final Opener<C> opener;
        private @Nullable Serializable state;
        private final List<Serializable> results = new ArrayList<>();

        /** How many of {@link #results} the calculation has been given. It is behind them only just after resuming. */
        private int handedOut;

        /** For each class of task, the seconds that one unit of its size took in the latest batch. */
        private final Map<Class<?>, Double> speeds = new HashMap<>();

        /** The stage, while no evaluations have been counted. Its progress is then shown by its tasks. */
        private @Nullable String uncountedStage;

        private long pauseNanos = FIRST_PAUSE.toNanos();
        private long dueNanos = System.nanoTime() + pauseNanos;

        PointWorkers(long pointId, C context, Opener<C> opener) {
            this.pointId = pointId;
            this.context = context;
            this.opener = opener;
            try {
                if (checkpoints.read(pointId).orElse(null) instanceof Checkpoint checkpoint) {
                    state = checkpoint.state();
                    results.addAll(checkpoint.results());
                }
            } catch (IOException e) {
                throw new Failure(e);
            }
        }

        @Override
        @SuppressWarnings("unchecked") // each result is that of the task in the same place
        public <R extends Serializable> List<R> run(List<? extends Task<? super C, R>> tasks) {
            int first = handedOut;
            handedOut += tasks.size();
            while (results.size() < handedOut) {
                runBatch(tasks.subList(results.size() - first, tasks.size()));
                if (uncountedStage != null) {
                    progress.accept(
                            uncountedStage + ", " + (results.size() - first) + " of " + tasks.size() + " tasks done");
                }
                if (System.nanoTime() - dueNanos >= 0) {
                    writeCheckpoint();
                }
            }
            return (List<R>) List.copyOf(results.subList(first, handedOut));
        }

        @Override
        public Optional<Serializable> savedState() {
            return Optional.ofNullable(state);
        }

        @Override
        public void save(Serializable newState) {
            state = newState;
            results.subList(0, handedOut).clear();
            handedOut = 0;
        }

        @Override
        public void report(String stage, long evaluations) {
            uncountedStage = evaluations == 0 ? "point " + pointId + ": " + stage : null;
            progress.accept(
                    uncountedStage != null
                            ? uncountedStage
                            : "point " + pointId + ": " + stage + ", " + Words.count(evaluations, "evaluation"));
        }

        /** Keeps the end of a long point, which a kill later in its chunk would otherwise lose. */
        void finish() {
            if (pauseNanos > FIRST_PAUSE.toNanos()) {
                writeCheckpoint();
            }
        }

        /** Runs the first of the remaining tasks, and as many more as fit into one batch. */
        private void runBatch(List<? extends Task<? super C, ?>> remaining) {
            Class<?> kind = remaining.get(0).getClass();
            double secondsEach =
                    speeds.getOrDefault(kind, Double.NaN) * remaining.get(0).size();
            TaskPool shared =
                    pool != null && pool.isWorthUsing(remaining.size(), secondsEach * remaining.size()) ? pool : null;
            double seconds = shared != null ? BATCH_SECONDS : FIRST_PAUSE.toMillis() / 4e3;
            double count = (shared != null ? shared.cores() : 1)
                    * (secondsEach >= 0 ? Math.max(1, Math.floor(seconds / secondsEach)) : 1);
            List<? extends Task<? super C, ?>> tasks = remaining.subList(0, (int) Math.min(remaining.size(), count));
            TaskPool.Batch batch = shared != null
                    ? shared.run(pointId, opener, tasks, secondsEach * tasks.size())
                    : TaskPool.Batch.runHere(context, tasks);
            results.addAll(batch.results());
            speeds.put(
                    kind,
                    batch.seconds() / tasks.stream().mapToDouble(Task::size).sum());
        }

        private void writeCheckpoint() {
            try {
                checkpoints.write(pointId, new Checkpoint(state, List.copyOf(results)));
            } catch (IOException e) {
                // The point can still finish, and if the storage stays broken, writing its chunk will say so.
                LoggerFactory.getLogger(Checkpoints.class).warn("A checkpoint could not be written", e);
            }
            pauseNanos = Math.min(2 * pauseNanos, LONGEST_PAUSE.toNanos());
            dueNanos = System.nanoTime() + pauseNanos;
        }
    }
}
