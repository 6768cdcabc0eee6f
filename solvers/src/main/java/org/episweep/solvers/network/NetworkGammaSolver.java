package org.episweep.solvers.network;

import org.episweep.schemas.Internal;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.Solver;

/** The {@code network-gamma} solver. */
@Internal
public final class NetworkGammaSolver implements Solver {
    private static final long serialVersionUID = 1;

    private static final SolverDescriptor DESCRIPTOR = NetworkColumns.descriptor(
                    "network-gamma",
                    "Growth rate, R0 and attack rate on a network, for a gamma-shaped infectivity profile")
            .exactlyOneOf(Infectivity.PER_EDGE, Infectivity.PRESSURE)
            .parameters(GammaProfile.SHAPE, GammaProfile.MEAN_TIME, GammaProfile.TOTAL)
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
        GammaProfile.Total total = point.text(GammaProfile.TOTAL).equals("fixed")
                ? GammaProfile.Total.FIXED
                : GammaProfile.Total.EXPONENTIAL;
        Profile profile = new GammaProfile(
                NetworkColumns.infectivity(point),
                point.number(GammaProfile.SHAPE),
                point.number(GammaProfile.MEAN_TIME),
                total);
        NetworkColumns.solve(profile, point, results);
    }
}
