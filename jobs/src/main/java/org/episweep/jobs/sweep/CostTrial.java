package org.episweep.jobs.sweep;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.episweep.schemas.Tally;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.numerics.Cancellation;
import org.jspecify.annotations.Nullable;

/**
 * Solves points scattered over a sweep, on a thread of its own, to learn what a point costs. It counts that thread's CPU
 * time, which a busy machine does not stretch.
 */
public final class CostTrial {
    /** A large sweep deserves a trial that outlasts compiling, up to this limit. */
    private static final double LONGEST_SECONDS = 5;
    /** How much longer than its CPU time a trial may take on the clock. */
    private static final double PATIENCE = 4;
    /** Reading the clock costs as much as a cheap point, so it is read about this often. */
    private static final double LAP_SECONDS = 1e-3;
    /** What is left of a point_id after compression. */
    private static final double ID_BYTES = 4;

    /** Encoding and compressing, at 40 ns for a number. */
    private static final double WRITING_SECONDS_PER_BYTE = 5e-9;

    /**
     * What one id costs on average, counting those that {@code where} leaves out.
     *
     * @param tried the ids that the trial finished; if none, the seconds are only a lower bound
     * @param coreSeconds for the whole sweep, which pays for warming up only once
     */
    public record Estimate(long tried, double secondsPerId, double coreSeconds, double bytesPerId, Tally tally) {}

    /** What a trial is for, which decides how long it goes on. */
    public enum Purpose {
        /** It is free while Spark starts, and after that holds up the run. */
        CHUNK_SIZE(0.7, 0, 0.015),
        /** The cost is the answer. */
        PLAN(0, 1.2, 0.125);

        /** Seconds on the clock that the trial has in any case. */
        private final double free;

        /** CPU seconds that it has in any case. */
        private final double least;

        /** The share of the sweep's own time that it may take. */
        private final double share;

        Purpose(double free, double least, double share) {
            this.free = free;
            this.least = least;
            this.share = share;
        }
    }

    private record Lap(long tried, double seconds) {}

    private final Sweep sweep;
    private final Purpose purpose;
    private final Thread thread = new Thread(this::run, "episweep-trial");
    private final long started = System.nanoTime();
    private final Tally tally = new Tally();
    private final List<Lap> laps = new ArrayList<>(List.of(new Lap(0, 0)));
    private long tried;
    private double bytes;

    private CostTrial(Sweep sweep, Purpose purpose) {
        this.sweep = sweep;
        this.purpose = purpose;
    }

    public static CostTrial start(Sweep sweep, Purpose purpose) {
        CostTrial trial = new CostTrial(sweep, purpose);
        trial.thread.setDaemon(true);
        trial.thread.start();
        return trial;
    }

    /** Waits for as long as the sweep deserves, and stops a point that is still being solved. */
    public Estimate finish() {
        try {
            while (thread.isAlive() && !isOver(cpuSeconds())) {
                thread.join(10);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        double spent = cpuSeconds();
        thread.interrupt();
        synchronized (this) {
            double bytesPerId = bytes / (double) Math.max(1, tried);
            double writing = bytesPerId * WRITING_SECONDS_PER_BYTE;
            double solving = secondsPerId(spent);
            Lap last = laps.get(laps.size() - 1);
            return new Estimate(
                    tried,
                    solving + writing,
                    last.seconds()
                            + (double) (sweep.points() - last.tried()) * solving
                            + (double) sweep.points() * writing,
                    bytesPerId,
                    new Tally().addAll(tally));
        }
    }

    private synchronized boolean isOver(double spent) {
        // The first point pays for loading and compiling, so a plan waits for another.
        double least = purpose == Purpose.PLAN && tried < 2 ? LONGEST_SECONDS : purpose.least;
        double deserved = Math.min(
                LONGEST_SECONDS, Math.max(least, purpose.share * (double) sweep.points() * secondsPerId(spent)));
        double waited = (double) (System.nanoTime() - started) / 1e9;
        return waited > purpose.free && (spent >= deserved || waited > PATIENCE * deserved);
    }

    /** From the later laps, when the classes are loaded and the code compiled. An unfinished point counts too. */
    private synchronized double secondsPerId(double spent) {
        Lap last = laps.get(laps.size() - 1);
        double end = Math.max(spent, last.seconds());
        int first = Math.max(0, laps.size() - 2);
        double warmFrom = laps.size() < 2 ? 0 : laps.get(1).seconds();
        while (first > 1 && laps.get(first - 1).seconds() >= warmFrom + 0.6 * (last.seconds() - warmFrom)) {
            first--;
        }
        return Math.max(
                1e-8,
                (end - laps.get(first).seconds())
                        / (double) Math.max(1, last.tried() - laps.get(first).tried()));
    }

    private double cpuSeconds() {
        return (double) Math.max(0, ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId())) / 1e9;
    }

    private void run() {
        PointSolver points = sweep.pointSolver();
        Permutation order = new Permutation(sweep.points(), 0);
        double rowBytes = ID_BYTES + Double.BYTES * sweep.scatteredColumns().size();
        double spent = 0;
        try {
            for (long done = 0, lap = 1; done < sweep.points() && !isOver(spent); ) {
                for (long end = Math.min(sweep.points(), done + lap); done < end; done++) {
                    long id = order.at(done);
                    count(id, points.solve(id) ? points : null, rowBytes);
                }
                double before = spent;
                spent = cpuSeconds();
                lap = spent - before < LAP_SECONDS ? 2 * lap : spent - before > 4 * LAP_SECONDS ? (lap + 1) / 2 : lap;
                synchronized (this) {
                    laps.add(new Lap(done, spent));
                }
                Cancellation.check();
            }
        } catch (CancellationException outOfTime) {
            // What was finished is the estimate.
        }
    }

    private synchronized void count(long id, @Nullable PointSolver kept, double rowBytes) {
        tried++;
        if (kept != null) {
            tally.add(id, kept.status(), kept.message());
            bytes += rowBytes;
            // One column of a detail table is usually a key that compresses well.
            for (DetailRows rows : kept.details()) {
                bytes += rows.size()
                        * (1.0 + Double.BYTES * (rows.table().columns().size() - 1));
            }
        }
    }
}
