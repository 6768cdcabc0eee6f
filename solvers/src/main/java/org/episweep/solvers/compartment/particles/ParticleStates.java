package org.episweep.solvers.compartment.particles;

import org.episweep.solvers.compartment.stochastic.RunState;

/** The states of all the particles of one point, in blocks of as many as {@link LanePrograms} has lanes. It is for one thread. */
interface ParticleStates {
    /** Makes all that happens to each particle up to and including a time. Pausing must not alter a particle's course. */
    void advance(double until);

    /** One block's state vectors in lanes, at the time that was last reached. The caller may change only the counts of {@code new}. */
    double[] block(int index, double time);

    /** Replaces one particle with a copy of another, which has a future of its own. */
    void copy(int from, int to);

    /** A particle that has reached the end time, as a run that may be changed. */
    RunState atEnd(int particle);
}
