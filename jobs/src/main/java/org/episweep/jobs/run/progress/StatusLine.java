package org.episweep.jobs.run.progress;

import java.io.PrintWriter;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A line of status that a background thread keeps up to date. On a terminal the line is drawn in place and wiped at the
 * end. Elsewhere, as in a log file, each update is a line of its own.
 */
final class StatusLine implements AutoCloseable {
    /** The ANSI code that erases from the cursor to the end of the line. */
    private static final String ERASE_TO_END = "\u001b[K";

    private final PrintWriter out;
    private final boolean terminal;
    private @Nullable Thread updater;
    private boolean onScreen;
    private boolean closed;

    StatusLine(PrintWriter out, boolean terminal) {
        this.out = out;
        this.terminal = terminal;
    }

    /**
     * Calls {@code update} on a background thread until this line is closed. The pause before each call starts at
     * {@code firstPause}, and doubles until it reaches {@code longestPause}.
     */
    synchronized void startUpdating(Duration firstPause, Duration longestPause, Runnable update) {
        updater = new Thread(() -> repeat(firstPause, longestPause, update), "episweep-status-line");
        updater.setDaemon(true);
        updater.start();
    }

    private static void repeat(Duration firstPause, Duration longestPause, Runnable update) {
        try {
            for (long pause = firstPause.toMillis(); ; pause = Math.min(2 * pause, longestPause.toMillis())) {
                Thread.sleep(pause);
                update.run();
            }
        } catch (InterruptedException lineClosed) {
            // Interruption is how close() ends this thread.
        }
    }

    /** Shows the text, unless this line is closed. On a terminal the cursor is left at the start of the line. */
    synchronized void show(String text) {
        if (!closed) {
            out.print(terminal ? text + ERASE_TO_END + "\r" : text + System.lineSeparator());
            out.flush();
            onScreen = terminal;
        }
    }

    /** Erases the text from the terminal, so that other output can take its place. */
    synchronized void wipe() {
        if (onScreen) {
            out.print(ERASE_TO_END);
            out.flush();
            onScreen = false;
        }
    }

    /** Wipes the line and stops its updates for good. */
    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            wipe();
            if (updater != null) {
                updater.interrupt();
            }
        }
    }
}
