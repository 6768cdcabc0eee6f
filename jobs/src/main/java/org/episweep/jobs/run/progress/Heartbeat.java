package org.episweep.jobs.run.progress;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;

/**
 * Shows "Working, 5 s" on a terminal while a command prints nothing, so that the user can see that it is alive. The
 * command must write through {@link #resultStream} and {@link #messageStream}, which wipe that line first.
 */
public final class Heartbeat {
    private static final Duration SECOND = Duration.ofSeconds(1);

    /** How long a command must be silent before the heartbeat appears. */
    private static final int QUIET_SECONDS = 2;

    private final OutputStream terminal;
    private final StatusLine line;
    private int elapsedSeconds;
    private int secondOfLastOutput;

    /** Whether the command has left a line unfinished, such as a prompt or a progress bar, which must not be covered. */
    private boolean lineInUse;

    public Heartbeat(OutputStream terminal) {
        this.terminal = terminal;
        line = new StatusLine(new PrintWriter(terminal, false, StandardCharsets.US_ASCII), true);
    }

    /** Wraps standard output. The first result ends the heartbeat, since a pager may then have the screen. */
    public OutputStream resultStream(OutputStream out) {
        return beforeEachWrite(out, line::close);
    }

    /** Returns the terminal's stream for messages. The heartbeat comes back when they fall silent. */
    public OutputStream messageStream() {
        return beforeEachWrite(terminal, line::wipe);
    }

    public void start() {
        line.startUpdating(SECOND, SECOND, this::countSecond);
    }

    /** Wipes the heartbeat and stops it for good. */
    public void stop() {
        line.close();
    }

    /** Notes that a second has passed, and shows the heartbeat if the command has been silent for long enough. */
    synchronized void countSecond() {
        if (++elapsedSeconds - secondOfLastOutput >= QUIET_SECONDS && !lineInUse) {
            line.show("Working, " + elapsedSeconds + " s");
        }
    }

    /** Wraps a stream so that each write first takes the heartbeat off the screen, and restarts the silence. */
    private OutputStream beforeEachWrite(OutputStream stream, Runnable clearLine) {
        return new FilterOutputStream(stream) {
            @Override
            public void write(byte[] bytes, int from, int length) throws IOException {
                synchronized (Heartbeat.this) {
                    if (length > 0) {
                        clearLine.run();
                        lineInUse = bytes[from + length - 1] != '\n';
                        secondOfLastOutput = elapsedSeconds;
                    }
                    out.write(bytes, from, length);
                }
            }
        };
    }
}
