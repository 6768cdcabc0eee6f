package org.episweep.solvers.household.chain;

/**
 * The fates of one case in the community between some time of day and dusk. Each array is indexed by the stage in which
 * the case starts.
 *
 * <p>Either the case's infections in the community start an outbreak, or they do not and the case is in some stage or
 * has recovered. The probabilities of these fates sum to 1.
 */
public final class CaseFates {
    /** The probability that the case starts a chain of infection that never dies out. */
    public final double[] startsOutbreak;
    /** By starting stage and stage at dusk, the probability of that change with no outbreak started. */
    public final double[][] transitions;
    /** The probability of recovering by dusk with no outbreak started. */
    public final double[] recovers;

    /** One minus the diagonal of {@link #transitions}, computed without cancellation. */
    public final double[] oneMinusDiagonal;

    public CaseFates(int stages) {
        startsOutbreak = new double[stages];
        transitions = new double[stages][];
        for (int stage = 0; stage < stages; stage++) {
            transitions[stage] = new double[stages];
        }
        recovers = new double[stages];
        oneMinusDiagonal = new double[stages];
    }
}
