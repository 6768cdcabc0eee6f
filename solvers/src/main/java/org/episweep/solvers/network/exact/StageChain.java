package org.episweep.solvers.network.exact;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The Markov chain of a staged profile, cut down to the stages that a case can reach and from which it can still make a
 * contact. Any other stage would make the transforms diverge too early, or make them singular if it is never left.
 */
public final class StageChain {
    final int size;
    final double[] entry;
    final double[][] moves;
    final double[] transmission;

    /** For each stage, the rate of recovering or of moving to a stage from which no contact can follow. */
    final double[] exit;

    /** The probability of starting in a stage from which no contact can follow. */
    final double harmlessEntry;

    private StageChain(double[] allEntry, double[][] allMoves, double[] recovery, double[] rates, boolean[] kept) {
        int[] stages = IntStream.range(0, kept.length).filter(i -> kept[i]).toArray();
        size = stages.length;
        entry = new double[size];
        moves = new double[size][size];
        transmission = new double[size];
        exit = new double[size];
        double total = 0;
        double lost = 0;
        for (int stage = 0; stage < kept.length; stage++) {
            total += allEntry[stage];
            lost += kept[stage] ? 0 : allEntry[stage];
        }
        harmlessEntry = lost / total;
        for (int i = 0; i < size; i++) {
            double[] row = allMoves[stages[i]];
            entry[i] = allEntry[stages[i]] / total;
            transmission[i] = rates[stages[i]];
            exit[i] = recovery[stages[i]];
            for (int to = 0, j = 0; to < row.length; to++) {
                if (kept[to]) {
                    moves[i][j++] = row[to];
                } else {
                    exit[i] += row[to];
                }
            }
        }
    }

    public static StageChain of(double[] entry, double[][] moves, double[] recovery, double[] transmission) {
        boolean[] reached = reachable(entry, moves, true);
        boolean[] kept = reachable(transmission, moves, false);
        for (int stage = 0; stage < kept.length; stage++) {
            kept[stage] &= reached[stage];
        }
        return new StageChain(entry, moves, recovery, transmission, kept);
    }

    /**
     * Returns each stage's rate of absorption: its exit rate, plus its rate of contact if only first contacts count.
     */
    double[] absorptionRates(boolean firstOnly) {
        double[] endings = new double[size];
        Arrays.setAll(endings, stage -> exit[stage] + (firstOnly ? transmission[stage] : 0));
        return endings;
    }

    /** Averages a value for each stage over the stage in which a case starts. */
    double meanOverEntry(double[] values) {
        double sum = 0;
        for (int stage = 0; stage < size; stage++) {
            sum += entry[stage] * values[stage];
        }
        return sum;
    }

    /**
     * Finds the stages with a positive mark, and those that can be reached from them if {@code forwards}, or that lead
     * to them otherwise.
     */
    private static boolean[] reachable(double[] marks, double[][] moves, boolean forwards) {
        boolean[] found = new boolean[marks.length];
        int[] queue = new int[marks.length];
        int queued = 0;
        for (int stage = 0; stage < marks.length; stage++) {
            if (marks[stage] > 0) {
                found[stage] = true;
                queue[queued++] = stage;
            }
        }
        for (int next = 0; next < queued; next++) {
            int stage = queue[next];
            for (int other = 0; other < marks.length; other++) {
                if (!found[other] && (forwards ? moves[stage][other] : moves[other][stage]) > 0) {
                    found[other] = true;
                    queue[queued++] = other;
                }
            }
        }
        return found;
    }
}
