package org.episweep.jobs.run.progress;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.episweep.schemas.Words;

/** Shows how far a run has come: as a bar on a terminal, and elsewhere as a log line now and then. */
public final class Progress {
    private static final int BAR_WIDTH = 24;
    private static final Duration PAUSE_BETWEEN_BARS = Duration.ofMillis(250);
    private static final Duration FIRST_PAUSE_IN_LOG = Duration.ofSeconds(5);
    private static final Duration LONGEST_PAUSE_IN_LOG = Duration.ofMinutes(1);

    private final PrintWriter out;
    private final boolean terminal;

    public Progress(PrintWriter out, boolean terminal) {
        this.out = out;
        this.terminal = terminal;
    }

    /**
     * The size of a piece of work.
     *
     * @param unit what is counted, in the singular, such as "point"
     * @param doneBefore how many of the total an earlier run has done
     */
    public record Work(String unit, long total, long doneBefore) {}

    public void printMessage(String line) {
        out.println(line);
        out.flush();
    }

    /**
     * Does the work on the calling thread and returns its result, while another thread shows its progress.
     *
     * @param doneSinceStart gives the number of units that this work has finished so far
     */
    public <T> T showDuring(Supplier<T> work, Work size, LongSupplier doneSinceStart) {
        return showDuring(work, size, doneSinceStart, () -> "");
    }

    /**
     * Does the work as {@link #showDuring(Supplier, Work, LongSupplier)} does, where a single unit may take long.
     *
     * @param stage describes the unit in hand, or is empty; it takes the place of the bar and of the time left
     */
    public <T> T showDuring(Supplier<T> work, Work size, LongSupplier doneSinceStart, Supplier<String> stage) {
        long startNanos = System.nanoTime();
        try (StatusLine line = new StatusLine(out, terminal)) {
            line.startUpdating(
                    terminal ? PAUSE_BETWEEN_BARS : FIRST_PAUSE_IN_LOG,
                    terminal ? PAUSE_BETWEEN_BARS : LONGEST_PAUSE_IN_LOG,
                    () -> {
                        long done = Math.min(doneSinceStart.getAsLong(), size.total() - size.doneBefore());
                        String inHand = stage.get();
                        line.show(
                                inHand.isEmpty()
                                        ? describe(size, done, (double) (System.nanoTime() - startNanos) / 1e9)
                                        : Words.count(size.doneBefore() + done) + " of " + Words.count(size.total())
                                                + " done; " + inHand);
                    });
            return work.get();
        }
    }

    /** Returns a line such as "60% of 1,000 points, about 2 min left". The time left follows from this run's rate. */
    String describe(Work size, long doneSinceStart, double seconds) {
        long total = size.total();
        long done = size.doneBefore() + doneSinceStart;
        double share = (double) done / (double) total;
        int filled = (int) (share * BAR_WIDTH);
        String bar = terminal ? "[" + "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled) + "] " : "";
        String line = bar + (int) (100 * share) + "% of " + Words.count(total, size.unit());
        if (doneSinceStart == 0 || done == total) {
            return line;
        }
        double secondsLeft = seconds * (double) (total - done) / (double) doneSinceStart;
        return line + ", about " + ReadableQuantities.duration(secondsLeft) + " left";
    }
}
