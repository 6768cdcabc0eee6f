package org.episweep.jobs.sweep.point;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.episweep.jobs.sweep.design.Permutation;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.schemas.Tally;
import org.episweep.schemas.ValueType;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.numerics.Cancellation;
import org.jspecify.annotations.Nullable;

/**
 * Estimates what a point costs, by solving points scattered over a sweep on a background thread. It counts that
 * thread's CPU time, which a busy machine does not stretch.
 */
public final class CostTrial {
    /**
     * The most CPU seconds that a trial may take. A large sweep gets that long, so that the trial outlasts compilation.
     */
    private static final double LONGEST_SECONDS = 5;
    /** A trial also ends once its time on the clock is this many times its allowance of CPU time. */
    private static final double WALL_CLOCK_FACTOR = 4;
    /**
     * The target length of a lap. Reading the CPU clock costs as much as a cheap point, so it is read only after each
     * lap.
     */
    private static final double LAP_SECONDS = 1e-3;
    /** The bytes that a point_id takes after compression. */
    private static final double ID_BYTES = 4;

    /** The cost of encoding and compressing results, at 40 ns for an 8-byte number. */
    private static final double WRITING_SECONDS_PER_BYTE = 5e-9;

    /**
     * What one point id costs on average, counting the ids that {@code where} leaves out.
     *
     * @param tried the number of ids that the trial finished; if it is 0, the times are only lower bounds
     * @param coreSeconds the CPU time of the whole sweep, which pays for warming up only once
     */
    public record Estimate(long tried, double secondsPerId, double coreSeconds, double bytesPerId, Tally tally) {}

    /** What a trial is for, which decides how long it goes on. */
    public enum Purpose {
        /**
         * Choosing the size of chunks. The trial costs nothing while Spark starts, and after that it delays the run.
         */
        CHUNK_SIZE(0.7, 0, 0.015),
        /** Answering {@code plan}, where the estimate is the result and so deserves more time. */
        PLAN(0, 1.2, 0.125);

        /** The seconds on the clock for which the trial runs, however small the sweep is. */
        private final double minWallSeconds;

        /** The CPU seconds that the trial may use, however small the sweep is. */
        private final double minCpuSeconds;

        /** The share of the sweep's estimated time that the trial may use. */
        private final double shareOfSweep;

        Purpose(double minWallSeconds, double minCpuSeconds, double shareOfSweep) {
            this.minWallSeconds = minWallSeconds;
            this.minCpuSeconds = minCpuSeconds;
            this.shareOfSweep = shareOfSweep;
        }
    }

    /** The ids finished and the CPU seconds used, both since the start of the trial. */
    private record Lap(long tried, double seconds) {}

    private final Sweep sweep;
    private final Purpose purpose;
    private final Thread thread = new Thread(this::run, "episweep-trial");
    private final long started = System.nanoTime();
    private final Tally tally = new Tally();
    private final List<Lap> laps = new ArrayList<>(List.of(new Lap(0, 0)));

    /** The sizes of the list and matrix columns of {@code points}, by name. */
    private final Map<String, ArrayColumnSize> arrays = new LinkedHashMap<>();

    private long tried;
    private double bytes;

    /** What ended the trial's thread, if it ran out of memory or could not load a class. */
    private volatile @Nullable Error failure;

    private CostTrial(Sweep sweep, Purpose purpose) {
        this.sweep = sweep;
        this.purpose = purpose;
        sweep.tables().get(0).columns().stream()
                .filter(column -> column.type() == ValueType.LIST || column.type() == ValueType.MATRIX)
                .forEach(column -> arrays.put(column.name(), new ArrayColumnSize()));
    }

    public static CostTrial start(Sweep sweep, Purpose purpose) {
        CostTrial trial = new CostTrial(sweep, purpose);
        trial.thread.setDaemon(true);
        trial.thread.start();
        return trial;
    }

    /** Waits until the trial has had its time, stops any point that is still being solved, and returns the estimate. */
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
        Error fatal = failure;
        // A run goes on, since its executors may have more memory than the driver. If they do not, its tasks say so.
        if (fatal != null && purpose == Purpose.PLAN) {
            throw fatal;
        }
        synchronized (this) {
            double bytesPerId = bytes / (double) Math.max(1, tried);
            double encodedBytesPerId = bytesPerId;
            double keptShare = (double) tally.rows() / (double) Math.max(1, tried);
            for (ArrayColumnSize array : arrays.values()) {
                bytesPerId += keptShare * array.bytesPerCell();
                // A number takes as long to encode when it repeats, although it then takes little room.
                encodedBytesPerId += keptShare * array.numbersPerCell() * Double.BYTES;
            }
            double writing = encodedBytesPerId * WRITING_SECONDS_PER_BYTE;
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

    /** Whether the trial has had its time, given the CPU seconds that it has used. */
    private synchronized boolean isOver(double spent) {
        // The first point pays for loading and compiling, so a plan waits for another.
        double least = purpose == Purpose.PLAN && tried < 2 ? LONGEST_SECONDS : purpose.minCpuSeconds;
        double allowance = Math.min(
                LONGEST_SECONDS, Math.max(least, purpose.shareOfSweep * (double) sweep.points() * secondsPerId(spent)));
        double waited = (double) (System.nanoTime() - started) / 1e9;
        return waited > purpose.minWallSeconds && (spent >= allowance || waited > WALL_CLOCK_FACTOR * allowance);
    }

    /**
     * The CPU seconds for one id, measured over the last 40% or so of the trial, when classes are loaded and code is
     * compiled. The time of an unfinished point counts too.
     */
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
        PointSolver points = new PointSolver(sweep);
        Permutation order = new Permutation(sweep.points(), 0);
        double rowBytes = ID_BYTES + Double.BYTES * sweep.scatteredColumns().size();
        double spent = 0;
        try {
            for (long done = 0, lap = 1; done < sweep.points() && !isOver(spent); ) {
                for (long end = Math.min(sweep.points(), done + lap); done < end; done++) {
                    long id = order.at(done);
                    record(id, points.solve(id) ? points : null, rowBytes);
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
            // The estimate is made from the points that were finished.
        } catch (OutOfMemoryError | LinkageError fatal) {
            failure = fatal;
        }
    }

    /**
     * Adds one id to the totals.
     *
     * @param kept holds the point's row, and is null if {@code where} left the point out
     */
    private synchronized void record(long id, @Nullable PointSolver kept, double rowBytes) {
        tried++;
        if (kept != null) {
            tally.add(id, kept.status(), kept.message());
            bytes += rowBytes;
            if (!arrays.isEmpty()) {
                arrays.forEach((column, size) -> size.add(kept.object(kept.slot(column))));
            }
            // One column of a detail table is usually a key that compresses well.
            for (DetailRows rows : kept.details()) {
                bytes += rows.size()
                        * (1.0 + Double.BYTES * (rows.table().columns().size() - 1));
            }
        }
    }
}
