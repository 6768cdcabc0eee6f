package org.episweep.jobs.run.progress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class HeartbeatTest {
    private final ByteArrayOutputStream terminal = new ByteArrayOutputStream();
    private final Heartbeat heartbeat = new Heartbeat(terminal);

    private String after(int seconds) {
        for (int i = 0; i < seconds; i++) {
            heartbeat.countSecond();
        }
        return terminal.toString(UTF_8).replace("\u001b[K", "<wipe>");
    }

    @Test
    void itShowsInASilenceAndGivesWayToResults() throws IOException {
        ByteArrayOutputStream results = new ByteArrayOutputStream();
        assertThat(after(1)).isEmpty();
        assertThat(after(1)).isEqualTo("Working, 2 s<wipe>\r");

        heartbeat.resultStream(results).write("r0\n".getBytes(UTF_8));

        assertThat(after(5)).isEqualTo("Working, 2 s<wipe>\r<wipe>");
        assertThat(results.toString(UTF_8)).isEqualTo("r0\n");
    }

    @Test
    void itKeepsOffAPromptAndReturnsAfterAWholeLine() throws IOException {
        heartbeat.messageStream().write("sql> ".getBytes(UTF_8));
        assertThat(after(5)).isEqualTo("sql> ");

        heartbeat.messageStream().write("\n".getBytes(UTF_8));
        assertThat(after(2)).isEqualTo("sql> \nWorking, 7 s<wipe>\r");
    }
}
