package org.episweep.solvers.household.chain;

/**
 * What becomes of one case in the community between some time of day and dusk, by the stage in which it starts.
 *
 * <p>Either it <em>sparks</em> a chain of infection that never dies out, or it does not and is then in some stage or
 * recovered. The chances of these sum to 1.
 */
public final class CaseFates {
    public final double[] sparks;
    public final double[][] reaches;
    public final double[] recovers;

    /** One minus the diagonal of {@link #reaches}, without the cancellation. */
    public final double[] loss;

    public CaseFates(int stages) {
        sparks = new double[stages];
        reaches = new double[stages][];
        for (int stage = 0; stage < stages; stage++) {
            reaches[stage] = new double[stages];
        }
        recovers = new double[stages];
        loss = new double[stages];
    }
}
