package org.episweep.solvers.network;

import org.episweep.schemas.Internal;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.Solver;

/** The {@code network-sir} solver. */
@Internal
public final class NetworkSirSolver implements Solver {
    private static final long serialVersionUID = 1;

    private static final SolverDescriptor DESCRIPTOR = NetworkColumns.descriptor(
                    "network-sir",
                    "Growth rate, R0 and attack rate on a network, for a gamma-distributed infectious period")
            .exactlyOneOf(Infectivity.PER_EDGE, Infectivity.PRESSURE)
            .parameters(SirProfile.SHAPE, SirProfile.MEAN_TIME)
            .example("""
                    parameters:
                      degree_distribution: [regular, poisson, geometric]
                      mean_degree: 4
                      infection_pressure: {from: 0.5, to: 5, step: 0.5}
                      shape: [1, 4, inf]
                      mean_time: 5
                    """)
            .build();

    @Override
    public SolverDescriptor descriptor() {
        return DESCRIPTOR;
    }

    @Override
    public void solve(Point point, Results results) {
        Profile profile = new SirProfile(
                NetworkColumns.infectivity(point), point.number(SirProfile.SHAPE), point.number(SirProfile.MEAN_TIME));
        NetworkColumns.solve(profile, point, results);
    }
}
