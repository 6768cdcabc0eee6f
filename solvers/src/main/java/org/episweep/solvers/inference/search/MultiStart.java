package org.episweep.solvers.inference.search;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.inference.Objective;
import org.episweep.solvers.inference.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Rough local searches from several starts. The starts take their rounds side by side, so that many cores can share them.
 *
 * @param ends where each start that found a value has ended
 */
record MultiStart(Starts starts, List<LocalOptimizer.State> ends, Trials trials) implements Serializable {
    /**
     * The task of taking one start through one round.
     *
     * @param from null in the first round
     */
    private record Round(Starts starts, int start, LocalOptimizer.@Nullable State from)
            implements Workers.Task<Objective, Progress> {
        @Override
        public Progress run(Objective objective) {
            Problem problem = starts.problem();
            Trials trials = new Trials();
            LocalOptimizer search = new LocalOptimizer(
                    trials.counted(objective, problem).on(starts::valuesAt),
                    problem.space().size());
            if (from == null) {
                starts.begin(start, search);
            } else {
                search.restore(from);
            }
            boolean gained = search.hasValue() && search.exploreOnce(from == null, problem.tolerance());
            return new Progress(search.state(), gained, trials);
        }
    }

    private record Progress(LocalOptimizer.State state, boolean gained, Trials trials) implements Serializable {}

    /** Takes each start on until it gains no more, or until it has reached the same minimum as an earlier start. */
    static MultiStart explore(Workers<Objective> workers, Starts starts, Trials before) {
        Map<Integer, LocalOptimizer.State> states = new TreeMap<>();
        Trials trials = before;
        List<Integer> active = IntStream.range(0, starts.count()).boxed().toList();
        for (int round = 0; round < LocalOptimizer.MAX_ROUNDS && !active.isEmpty(); round++) {
            workers.report("searching from " + Words.count(active.size(), "start"), trials.count());
            Iterator<Progress> results = workers.run(active.stream()
                            .map(start -> new Round(starts, start, states.get(start)))
                            .toList())
                    .iterator();
            List<Integer> unfinished = new ArrayList<>();
            for (int start : active) {
                Progress progress = results.next();
                trials = trials.plus(progress.trials());
                states.put(start, progress.state());
                if (progress.gained()
                        && states.values().stream()
                                .limit(start)
                                .noneMatch(earlier -> progress.state()
                                        .isAt(earlier, starts.problem().tolerance()))) {
                    unfinished.add(start);
                }
            }
            active = unfinished;
        }
        return new MultiStart(
                starts,
                states.values().stream()
                        .filter(state -> state.value() < Double.POSITIVE_INFINITY)
                        .toList(),
                trials);
    }
}
