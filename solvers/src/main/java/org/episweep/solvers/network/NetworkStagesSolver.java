package org.episweep.solvers.network;

import org.episweep.schemas.Internal;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.Solver;

/** The {@code network-stages} solver. */
@Internal
public final class NetworkStagesSolver implements Solver {
    private static final long serialVersionUID = 1;

    private static final SolverDescriptor DESCRIPTOR = NetworkColumns.descriptor(
                    "network-stages",
                    "Growth rate, R0 and attack rate on a network, for a disease with Markovian stages")
            .parameters(
                    StagedProfile.ENTRY,
                    StagedProfile.TRANSITIONS,
                    StagedProfile.RECOVERY_RATES,
                    StagedProfile.TRANSMISSION_RATES)
            .example("""
                    parameters:
                      degree_distribution: [regular, poisson, geometric]
                      mean_degree: 4
                      latent_time: [1, 2, 4]
                      edge_rate: {from: 0.05, to: 0.5, step: 0.05}
                      entry: [1, 0]
                      transitions: [[0, 1 / latent_time], [0, 0]]
                      recovery_rates: [0, 0.2]
                      transmission_rates: [0, edge_rate]
                    """)
            .build();

    @Override
    public SolverDescriptor descriptor() {
        return DESCRIPTOR;
    }

    @Override
    public void solve(Point point, Results results) {
        Profile profile = StagedProfile.of(
                point.list(StagedProfile.ENTRY),
                point.matrix(StagedProfile.TRANSITIONS),
                point.list(StagedProfile.RECOVERY_RATES),
                point.list(StagedProfile.TRANSMISSION_RATES));
        NetworkColumns.solve(profile, point, results);
    }
}
