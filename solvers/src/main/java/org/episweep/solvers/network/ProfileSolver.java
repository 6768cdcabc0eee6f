package org.episweep.solvers.network;

import org.episweep.schemas.Internal;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.Solver;

/** The exact network solvers, one for each kind of {@link Profile}. They differ only in how they read the profile. */
@Internal
public abstract class ProfileSolver implements Solver {
    private static final long serialVersionUID = 1;
    private final SolverDescriptor descriptor;

    private ProfileSolver(SolverDescriptor.Builder declared) {
        descriptor = declared.build();
    }

    abstract Profile profile(Point point);

    @Override
    public SolverDescriptor descriptor() {
        return descriptor;
    }

    @Override
    public void solve(Point point, Results results) {
        Profile profile = profile(point);
        Degrees degrees = NetworkParameters.degrees(point);
        NetworkParameters.setOutputs(
                NetworkEpidemic.solve(profile, degrees), () -> NetworkEpidemic.rates(profile, degrees), results);
    }

    /** The {@code network-box} solver. */
    public static final class Box extends ProfileSolver {
        private static final long serialVersionUID = 1;

        public Box() {
            super(NetworkParameters.descriptorBuilder(
                            "network-box",
                            "Growth rate, R0 and attack rate on a network, for a flat profile between two times")
                    .exactlyOneOf(Infectivity.PER_EDGE, Infectivity.PRESSURE)
                    .parameters(BoxProfile.START_TIME, BoxProfile.END_TIME)
                    .example("""
                    parameters:
                      degree_distribution: [regular, poisson, geometric]
                      mean_degree: 4
                      infection_pressure: {from: 0.5, to: 5, step: 0.5}
                      start_time: [0, 2, 4]
                      end_time: start_time + 5
                    """));
        }

        @Override
        Profile profile(Point point) {
            return new BoxProfile(
                    NetworkParameters.infectivity(point),
                    point.number(BoxProfile.START_TIME),
                    point.number(BoxProfile.END_TIME));
        }
    }

    /** The {@code network-gamma} solver. */
    public static final class Gamma extends ProfileSolver {
        private static final long serialVersionUID = 1;

        public Gamma() {
            super(NetworkParameters.descriptorBuilder(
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
                    """));
        }

        @Override
        Profile profile(Point point) {
            return new GammaProfile(
                    NetworkParameters.infectivity(point),
                    point.number(GammaProfile.SHAPE),
                    point.number(GammaProfile.MEAN_TIME),
                    point.text(GammaProfile.TOTAL).equals("fixed")
                            ? GammaProfile.Total.FIXED
                            : GammaProfile.Total.EXPONENTIAL);
        }
    }

    /** The {@code network-sir} solver. */
    public static final class Sir extends ProfileSolver {
        private static final long serialVersionUID = 1;

        public Sir() {
            super(NetworkParameters.descriptorBuilder(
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
                    """));
        }

        @Override
        Profile profile(Point point) {
            return new SirProfile(
                    NetworkParameters.infectivity(point),
                    point.number(SirProfile.SHAPE),
                    point.number(SirProfile.MEAN_TIME));
        }
    }

    /** The {@code network-stages} solver. */
    public static final class Stages extends ProfileSolver {
        private static final long serialVersionUID = 1;

        public Stages() {
            super(NetworkParameters.descriptorBuilder(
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
                    """));
        }

        @Override
        Profile profile(Point point) {
            return StagedProfile.of(
                    point.list(StagedProfile.ENTRY),
                    point.matrix(StagedProfile.TRANSITIONS),
                    point.list(StagedProfile.RECOVERY_RATES),
                    point.list(StagedProfile.TRANSMISSION_RATES));
        }
    }
}
