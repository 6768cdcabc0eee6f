package org.episweep.jobs.run;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.episweep.schemas.Words;

/** Shows how far a run has come: a bar on a terminal, and elsewhere a log line now and then. */
public final class Progress {
    private static final int BAR_WIDTH = 24;
    private static final Duration REDRAW = Duration.ofMillis(250);
    private static final Duration FIRST_LINE = Duration.ofSeconds(5);
    private static final Duration LONGEST_SILENCE = Duration.ofMinutes(1);

    private final PrintWriter out;
    private final boolean terminal;

    public Progress(PrintWriter out, boolean terminal) {
        this.out = out;
        this.terminal = terminal;
    }

    /** So many things of one kind, of which some were done before. */
    record Work(String unit, long total, long doneBefore) {}

    void say(String line) {
        out.println(line);
        out.flush();
    }

    /** Does the work, reporting on it meanwhile. */
    <T> T during(Supplier<T> work, Work size, LongSupplier doneSince) {
        Thread reporter = new Thread(() -> report(size, doneSince), "episweep-progress");
        reporter.setDaemon(true);
        reporter.start();
        try {
            return work.get();
        } finally {
            synchronized (this) {
                reporter.interrupt();
                out.print(terminal ? "\r\u001b[K" : "");
                out.flush();
            }
        }
    }

    private void report(Work size, LongSupplier doneSince) {
        long start = System.nanoTime();
        long wait = (terminal ? REDRAW : FIRST_LINE).toMillis();
        try {
            while (true) {
                Thread.sleep(wait);
                wait = terminal ? wait : Math.min(2 * wait, LONGEST_SILENCE.toMillis());
                show(describe(
                        size,
                        Math.min(doneSince.getAsLong(), size.total() - size.doneBefore()),
                        (double) (System.nanoTime() - start) / 1e9));
            }
        } catch (InterruptedException finished) {
            // The work is over.
        }
    }

    private synchronized void show(String line) {
        if (!Thread.currentThread().isInterrupted()) {
            out.print(terminal ? "\r" + line + "\u001b[K" : line + System.lineSeparator());
            out.flush();
        }
    }

    String describe(Work size, long doneSince, double seconds) {
        long total = size.total();
        long done = size.doneBefore() + doneSince;
        double share = (double) done / (double) total;
        int filled = (int) (share * BAR_WIDTH);
        return (terminal ? "[" + "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled) + "] " : "")
                + (int) (100 * share) + "% of " + Words.count(total, size.unit())
                + (doneSince == 0 || done == total
                        ? ""
                        : ", about "
                                + ReadableQuantities.duration(seconds * (double) (total - done) / (double) doneSince)
                                + " left");
    }
}
