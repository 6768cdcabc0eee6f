package org.episweep.solvers.network;

import org.episweep.schemas.Internal;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.Solver;

/** The {@code network-box} solver. */
@Internal
public final class NetworkBoxSolver implements Solver {
    private static final long serialVersionUID = 1;

    private static final SolverDescriptor DESCRIPTOR = NetworkColumns.descriptor(
                    "network-box", "Growth rate, R0 and attack rate on a network, for a flat profile between two times")
            .exactlyOneOf(Infectivity.PER_EDGE, Infectivity.PRESSURE)
            .parameters(BoxProfile.START_TIME, BoxProfile.END_TIME)
            .example("""
                    parameters:
                      degree_distribution: [regular, poisson, geometric]
                      mean_degree: 4
                      infection_pressure: {from: 0.5, to: 5, step: 0.5}
                      start_time: [0, 2, 4]
                      end_time: start_time + 5
                    """)
            .build();

    @Override
    public SolverDescriptor descriptor() {
        return DESCRIPTOR;
    }

    @Override
    public void solve(Point point, Results results) {
        Profile profile = new BoxProfile(
                NetworkColumns.infectivity(point),
                point.number(BoxProfile.START_TIME),
                point.number(BoxProfile.END_TIME));
        NetworkColumns.solve(profile, point, results);
    }
}
