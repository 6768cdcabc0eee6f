package org.episweep.jobs.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.episweep.jobs.store.Checkpoints;
import org.episweep.jobs.store.ResultsFolder;
import org.episweep.solvers.inference.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResumableSchedulerTest {
    private record Length() implements Workers.Task<String, Integer> {
        @Override
        public Integer run(String text) {
            return text.length();
        }
    }

    @Test
    void aStageShowsItsTasksUntilEvaluationsAreCounted(@TempDir Path folder) throws IOException {
        List<String> lines = new ArrayList<>();
        List<Length> tasks = List.of(new Length(), new Length(), new Length());
        new ResumableScheduler(new Checkpoints(ResultsFolder.at(folder.toString()), "test"), null, lines::add)
                .withWorkers(7, "text", solver -> "text", workers -> {
                    workers.report("searching", 0);
                    workers.run(tasks);
                    workers.report("refining", 1200);
                    return workers.run(tasks);
                });
        assertThat(lines)
                .startsWith("point 7: searching", "point 7: searching, 1 of 3 tasks done")
                .endsWith("point 7: searching, 3 of 3 tasks done", "point 7: refining, 1,200 evaluations");
    }
}
