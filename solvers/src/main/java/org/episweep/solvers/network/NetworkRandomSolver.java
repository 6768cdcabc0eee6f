package org.episweep.solvers.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.episweep.schemas.Column;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.ModelSolver;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.Solver;
import org.episweep.solvers.capability.ModelBoundSolver;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.network.sampled.MonteCarlo;
import org.episweep.solvers.network.sampled.RandomValue;

/** The {@code network-random} solver, which makes {@link NetworkEpidemic#estimate} available to sweeps. */
@Internal
public final class NetworkRandomSolver implements ModelSolver {
    private static final long serialVersionUID = 1;

    private static final Column R0_ERROR = Column.number("r0_se", "", "The standard error of r0");
    private static final Column GROWTH_RATE_ERROR =
            Column.number("growth_rate_se", "per unit time", "The standard error of growth_rate");
    private static final Column TAIL_SHARE = Column.number(
            "tail_share", "", "The share of contacts in the last tenth of the horizon; near 0 if that is long enough");

    private static final SolverDescriptor DESCRIPTOR = descriptorBuilder().build();

    /** Starts a descriptor with the parameters and outputs that do not depend on the model. */
    static SolverDescriptor.Builder descriptorBuilder() {
        return NetworkParameters.descriptorBuilder(
                        "network-random",
                        "Growth rate, R0 and attack rate on a network, for any random profile, by Monte Carlo")
                .parameters(MonteCarlo.SAMPLES)
                .outputs(R0_ERROR, GROWTH_RATE_ERROR, TAIL_SHARE)
                .stochastic()
                .version(2)
                .example("""
                        model:
                          parameters: {edge_rate: 0.6, latent_mean: 2}
                          draw:
                            latent: {distribution: lognormal, mean: latent_mean, sd: 1}
                            infectious: {distribution: gamma, shape: 2, mean: 3}
                          rate: if(t > latent and t < latent + infectious, edge_rate, 0)
                          horizon: 60
                        parameters:
                          degree_distribution: poisson
                          mean_degree: 4
                          edge_rate: [0.2, 0.4, 0.6]
                          samples: 20000
                        """);
    }

    @Override
    public SolverDescriptor descriptor() {
        return DESCRIPTOR;
    }

    @Override
    public Solver withModel(Node model) {
        RandomProfile profile = RandomProfile.of(model);
        List<String> notes = new ArrayList<>();
        UnaryOperator<String> names = ModelBoundSolver.namesBeside(
                DESCRIPTOR, profile.parameters.stream().map(Parameter::name).toList(), notes::add);
        List<Parameter> declared = profile.parameters.stream()
                .map(each -> notes.isEmpty()
                        ? each
                        : new Parameter(
                                names.apply(each.name()),
                                each.type(),
                                each.unit(),
                                each.meaning(),
                                each.domain(),
                                each.defaultValue() == null
                                        ? null
                                        : Formula.parse(each.defaultValue(), model.location())
                                                .replacing(read -> new Formula.Name(names.apply(read)))
                                                .toString(),
                                false))
                .toList();
        return new WithModel(
                profile,
                declared,
                descriptorBuilder()
                        .parameters(declared.toArray(Parameter[]::new))
                        .build(),
                notes);
    }

    /**
     * The solver for one model.
     *
     * @param declared the model's parameters, renamed where they clash with the solver's own names
     * @param notes warnings about such renaming
     */
    private record WithModel(
            RandomProfile profile, List<Parameter> declared, SolverDescriptor descriptor, List<String> notes)
            implements ModelBoundSolver {
        @Override
        public Map<String, String> ownNames() {
            return profile.draws.stream().collect(Collectors.toMap(RandomValue::name, draw -> "a draw"));
        }

        @Override
        public List<String> warnings(Point first) {
            return notes;
        }

        @Override
        public void solve(Point point, Results results) {
            Degrees degrees = NetworkParameters.degrees(point);
            MonteCarlo run =
                    NetworkEpidemic.sample(profile.sampler(point, declared), degrees, point.count(MonteCarlo.SAMPLES));
            NetworkEstimate estimate = NetworkEpidemic.estimate(run, degrees);
            NetworkParameters.setOutputs(estimate.outcome(), () -> ContactRates.of(run.transmission()), results);
            results.set(R0_ERROR, estimate.r0StandardError());
            results.set(GROWTH_RATE_ERROR, estimate.growthRateStandardError());
            results.set(TAIL_SHARE, estimate.tailShare());
        }
    }
}
