package org.episweep.solvers.capability;

/** Many random runs of one point, which a particle filter advances, reads and resamples. They are for one thread. */
public interface Particles extends AutoCloseable {
    int count();

    /** Advances every particle to the next of the schedules' times. */
    void advanceTo(double time);

    /**
     * Reads one schedule at the present time, which must be done at each of its times.
     *
     * @return for each cell of each read-out, as {@link CompiledReadouts#indexOf} numbers them, its value in each particle
     */
    double[][] read(int schedule);

    /** Replaces one particle with a copy of another. */
    void copy(int from, int to);

    /** Runs the particles, which now have equal weights, on to the solver's end, and sets its results from them. */
    void finish();

    /** Gives up the particles' memory. */
    @Override
    void close();
}
