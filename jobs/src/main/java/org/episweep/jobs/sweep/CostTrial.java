package org.episweep.jobs.sweep;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import org.episweep.schemas.Tally;
import org.episweep.solvers.DetailRows;

/** Solves a few points scattered over a sweep, on a thread of its own, to learn what a point costs. */
public final class CostTrial {
    private static final int MAX_POINTS = 100_000;

    /**
     * What one id costs on average, counting those that {@code where} leaves out.
     *
     * @param tried the ids that the trial finished; if none, the seconds are only a lower bound
     */
    public record Estimate(long tried, double secondsPerId, double bytesPerId, Tally tally) {}

    private final Sweep sweep;
    private final Duration budget;
    private final Thread thread = new Thread(this::run, "episweep-trial");
    private final long deadline;
    private final Tally tally = new Tally();
    private final List<Long> cpuTimes = new ArrayList<>();
    private double bytes;

    private CostTrial(Sweep sweep, Duration budget) {
        this.sweep = sweep;
        this.budget = budget;
        deadline = System.nanoTime() + budget.toNanos();
    }

    public static CostTrial start(Sweep sweep, Duration budget) {
        CostTrial trial = new CostTrial(sweep, budget);
        trial.thread.setDaemon(true);
        trial.thread.start();
        return trial;
    }

    /** Waits out the budget, and stops a point that is still being solved. */
    public Estimate finish() {
        try {
            thread.join(Math.max(1, TimeUnit.NANOSECONDS.toMillis(deadline - System.nanoTime())));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        long cpuNow = thread.isAlive() ? ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId()) : 0;
        thread.interrupt();
        return estimate(cpuNow);
    }

    private synchronized Estimate estimate(long cpuNow) {
        int tried = Math.max(0, cpuTimes.size() - 1);
        if (tried == 0) {
            return new Estimate(0, budget.toMillis() / 1e3, 0, new Tally());
        }
        // The later points, for which the classes are loaded and the code compiled. An unfinished one counts too.
        int first = tried < 8 ? tried / 2 : tried - tried / 4;
        double seconds = (double) (Math.max(cpuNow, cpuTimes.get(tried)) - cpuTimes.get(first)) / 1e9 / (tried - first);
        return new Estimate(tried, Math.max(seconds, 1e-8), bytes / tried, new Tally().addAll(tally));
    }

    private void run() {
        ThreadMXBean clock = ManagementFactory.getThreadMXBean();
        PointSolver points = sweep.pointSolver();
        Permutation order = new Permutation(sweep.points(), 0);
        double rowBytes = 1 + Double.BYTES * sweep.scatteredColumns().size();
        synchronized (this) {
            cpuTimes.add(clock.getCurrentThreadCpuTime());
        }
        try {
            for (long i = 0; i < Math.min(sweep.points(), MAX_POINTS) && System.nanoTime() < deadline; i++) {
                long id = order.at(i);
                boolean kept = points.solve(id);
                synchronized (this) {
                    cpuTimes.add(clock.getCurrentThreadCpuTime());
                    if (kept) {
                        tally.add(id, points.status(), points.message());
                        bytes += rowBytes
                                + points.details().stream()
                                        .mapToDouble(CostTrial::bytes)
                                        .sum();
                    }
                }
            }
        } catch (CancellationException outOfTime) {
            // What was finished is the estimate.
        }
    }

    /** One column of a detail table is usually a key that compresses well. */
    private static double bytes(DetailRows rows) {
        return rows.size() * (1.0 + Double.BYTES * (rows.table().columns().size() - 1));
    }
}
