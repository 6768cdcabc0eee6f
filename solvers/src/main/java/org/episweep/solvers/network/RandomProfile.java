package org.episweep.solvers.network;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Yaml;
import org.episweep.solvers.Point;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.network.sampled.ProfileSampler;
import org.episweep.solvers.network.sampled.RandomValue;

/**
 * Any random infectivity profile (section 5 of Pellis and others), as a formula over time and some random values.
 *
 * <pre>
 * parameters: {edge_rate: 0.6, latent_mean: 2}
 * draw:
 *   latent: {distribution: exponential, mean: latent_mean}
 *   infectious: {distribution: gamma, shape: 2, mean: 2}
 * rate: if(t &gt; latent and t &lt; latent + infectious, edge_rate, 0)
 * horizon: 60
 * </pre>
 *
 * <p>The rate is along one edge. It may jump, and is taken as 0 after the horizon.
 */
public final class RandomProfile implements Serializable {
    private static final long serialVersionUID = 1;

    final List<Parameter> parameters;
    final List<RandomValue> draws;
    final Formula rate;
    final Formula horizon;

    RandomProfile(List<Parameter> parameters, List<RandomValue> draws, Formula rate, Formula horizon) {
        this.parameters = List.copyOf(parameters);
        this.draws = List.copyOf(draws);
        this.rate = rate;
        this.horizon = horizon;
    }

    /**
     * Reads a model from YAML.
     *
     * @throws org.episweep.schemas.InputException at the line of a mistake
     */
    public static RandomProfile parse(String yaml) {
        return of(Yaml.parse(yaml, "model"));
    }

    static RandomProfile of(Node model) {
        return new RandomProfileReader().read(model);
    }

    /** Returns a sampler of profiles, with these values in place of the parameters' defaults. */
    ProfileSampler sampler(Map<String, ? extends Number> values, long seed) {
        SolverDescriptor own = SolverDescriptor.builder("model", "")
                .parameters(parameters.toArray(Parameter[]::new))
                .build();
        return sampler(Point.of(own, values, seed), parameters);
    }

    /**
     * Returns a sampler of profiles at a point of a sweep.
     *
     * @param declared this model's parameters, in their order, under the names that the point knows them by
     */
    ProfileSampler sampler(Point point, List<Parameter> declared) {
        return new ProfileSampler(
                IntStream.range(0, declared.size())
                        .boxed()
                        .collect(Collectors.toMap(i -> parameters.get(i).name(), i -> point.number(declared.get(i)))),
                draws,
                rate,
                horizon,
                point.seed());
    }
}
