package org.episweep.solvers.capability;

import java.util.List;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.SolverOptions;

/** A random model with read-outs, whose likelihood takes a particle filter. Threads share it. */
public interface ParticleModel {
    /** Refuses a sweep's first point if it does not go with data, at the data's line, and returns any warnings. */
    List<String> check(Point first);

    /** Opens the model for one thread. */
    Source open(SolverOptions options);

    /** Makes the particles of one point after another. */
    @FunctionalInterface
    interface Source {
        /**
         * Returns a point's particles at its start. The arguments are those of {@link CompiledReadouts.Reader#read}.
         *
         * @param numbersOfCaller how many numbers the caller will hold for each particle, which count against the memory
         */
        Particles start(Point point, double[] extraValues, double[][] schedules, int numbersOfCaller, Results results);
    }
}
