package org.episweep.jobs.run.progress;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ProgressTest {
    private final StringWriter screen = new StringWriter();

    @Test
    void timeLeftComesFromThisRunsRate() {
        assertThat(new Progress(new PrintWriter(screen), false)
                        .describe(new Progress.Work("point", 1000, 500), 100, 30))
                .isEqualTo("60% of 1,000 points, about 2 min left");
    }

    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aBarIsDrawnInPlaceAndWipedWhenTheWorkEnds() {
        String result = new Progress(new PrintWriter(screen), true)
                .showDuring(
                        () -> {
                            while (screen.toString().isEmpty()) {
                                LockSupport.parkNanos(10_000_000);
                            }
                            return "done";
                        },
                        new Progress.Work("part", 8, 4),
                        () -> 0);
        assertThat(result).isEqualTo("done");
        assertThat(screen.toString().replace("\u001b[K", "<wipe>"))
                .matches("(\\[#{12}-{12}] 50% of 8 parts<wipe>\r)+<wipe>");
    }

    @Test
    void aLogGetsWholeLinesAndNoneOnceTheLineIsClosed() {
        StatusLine line = new StatusLine(new PrintWriter(screen), false);
        line.show("10%");
        line.show("20%");
        line.close();
        line.show("30%");
        assertThat(screen.toString()).isEqualToNormalizingNewlines("10%\n20%\n");
    }
}
