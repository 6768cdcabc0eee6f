package org.episweep.solvers.household;

/**
 * What becomes of one case in the community between some time of day and dusk, by the stage in which it starts.
 *
 * <p>Either it <em>sparks</em> a chain of infection that never dies out, or it does not and is then in some stage or
 * recovered. The chances of these sum to 1.
 */
final class CaseFates {
    final double[] sparks;
    final double[][] reaches;
    final double[] recovers;

    /** One minus the diagonal of {@link #reaches}, without the cancellation. */
    final double[] loss;

    CaseFates(int stages) {
        sparks = new double[stages];
        reaches = new double[stages][];
        for (int stage = 0; stage < stages; stage++) {
            reaches[stage] = new double[stages];
        }
        recovers = new double[stages];
        loss = new double[stages];
    }
}
