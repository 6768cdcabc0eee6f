package org.episweep.jobs.cli;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/** Shows a person at a terminal that a quiet command is alive, on a line that the next output wipes. */
final class Heartbeat {
    private static final int QUIET_SECONDS = 2;
    private static final String WIPE = "\u001b[K";

    private final OutputStream terminal;
    private int seconds;
    private int quietSince;
    private boolean shown;
    private boolean midLine;
    private boolean ended;

    Heartbeat(OutputStream terminal) {
        this.terminal = terminal;
    }

    /** For results. The first of them ends it, since a pager may then have the screen. */
    OutputStream results(OutputStream out) {
        return watching(out, true);
    }

    /** For messages. It keeps off a line that one has left open, such as a prompt or a progress bar. */
    OutputStream messages() {
        return watching(terminal, false);
    }

    void start() {
        Thread thread = new Thread(
                () -> {
                    try {
                        do {
                            Thread.sleep(1000);
                        } while (beat());
                    } catch (InterruptedException | IOException nobodyIsWatching) {
                        // The command goes on without it.
                    }
                },
                "episweep-heartbeat");
        thread.setDaemon(true);
        thread.start();
    }

    /** Notes that a second has passed, and returns whether to go on. */
    synchronized boolean beat() throws IOException {
        if (++seconds - quietSince >= QUIET_SECONDS && !midLine && !ended) {
            terminal.write(("Working, " + seconds + " s" + WIPE + "\r").getBytes(StandardCharsets.US_ASCII));
            shown = true;
        }
        return !ended;
    }

    synchronized void end() {
        ended = true;
        try {
            wipe();
        } catch (IOException nobodyIsWatching) {
            // There is nothing left to wipe.
        }
    }

    private void wipe() throws IOException {
        if (shown) {
            terminal.write(WIPE.getBytes(StandardCharsets.US_ASCII));
            shown = false;
        }
    }

    private OutputStream watching(OutputStream stream, boolean ends) {
        return new FilterOutputStream(stream) {
            @Override
            public void write(byte[] bytes, int from, int length) throws IOException {
                synchronized (Heartbeat.this) {
                    if (length > 0) {
                        wipe();
                        ended |= ends;
                        midLine = bytes[from + length - 1] != '\n';
                        quietSince = seconds;
                    }
                    out.write(bytes, from, length);
                }
            }
        };
    }
}
