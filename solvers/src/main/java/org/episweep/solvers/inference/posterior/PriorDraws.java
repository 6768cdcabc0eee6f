package org.episweep.solvers.inference.posterior;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.episweep.solvers.inference.Workers;
import org.episweep.solvers.numerics.random.RandomDraws;

/** The task of evaluating some draws from the prior. */
record PriorDraws(int count, long seed) implements Workers.Task<BayesianModel, PriorDraws.Result> {
    /** The draws that are possible, which may be none. */
    record Result(List<Particle> possible, Evaluations evaluations) implements Serializable {}

    @Override
    public Result run(BayesianModel model) {
        RandomDraws random = new RandomDraws(seed, 0);
        Evaluations evaluations = new Evaluations();
        List<Particle> possible = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double[] values = new double[model.prior().names().size()];
            Particle particle = model.prior().draw(random, values) ? evaluations.evaluate(model, values, random) : null;
            if (particle != null) {
                possible.add(particle);
            }
        }
        return new Result(possible, evaluations);
    }

    /** The task of finding what most often makes a draw from the prior impossible. Its result is a clause for a message. */
    record Diagnosis(long seed) implements Workers.Task<BayesianModel, String> {
        static final int DRAWS = 100;

        @Override
        public String run(BayesianModel model) {
            RandomDraws random = new RandomDraws(seed, 0);
            Map<String, Integer> counts = new LinkedHashMap<>();
            for (int i = 0; i < DRAWS; i++) {
                double[] values = new double[model.prior().names().size()];
                List<String> obstacles = model.prior().draw(random, values)
                        ? model.obstacles(values, random.bits())
                        : List.of("the arguments of a prior are outside their domain");
                obstacles.forEach(obstacle -> counts.merge(obstacle, 1, Integer::sum));
            }
            // A solver's messages differ in their numbers, so if none repeats, the first stands for them all.
            return counts.entrySet().stream()
                    .max(Map.Entry.comparingByValue())
                    .map(Map.Entry::getKey)
                    .orElse("the likelihood is 0");
        }
    }
}
