package org.episweep.jobs.analysis.decision;

/** Adds arrays in place. */
final class Sums {
    private Sums() {}

    static void add(double[][] total, double[][] more) {
        for (int i = 0; i < total.length; i++) {
            addMultiple(total[i], 1, more[i]);
        }
    }

    static void addMultiple(double[] total, double factor, double[] more) {
        for (int i = 0; i < total.length; i++) {
            total[i] += factor * more[i];
        }
    }
}
