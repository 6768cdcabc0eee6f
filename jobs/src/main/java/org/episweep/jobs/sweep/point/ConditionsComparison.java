package org.episweep.jobs.sweep.point;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.sweep.design.PointInputs;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.schemas.Status;
import org.episweep.solvers.inference.likelihood.DataRow;
import org.episweep.solvers.inference.likelihood.Likelihood;
import org.episweep.solvers.inference.likelihood.Observation;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.random.RandomStreams;

/** Compares data that have conditions. It solves the point once for each condition, and adds up the log-likelihoods. */
final class ConditionsComparison extends Comparison {
    /** The rows of one condition, with the parameters of the observation model at its latest solve. */
    private static final class Part {
        final Comparison comparison;
        final int firstRow;
        double[] parameters = {};

        Part(Comparison comparison, int firstRow) {
            this.comparison = comparison;
            this.firstRow = firstRow;
        }

        List<Object> condition() {
            return comparison.rows.get(0).condition();
        }
    }

    /** Solves one condition's comparison at the point's current values, and returns the observation model's parameters. */
    @FunctionalInterface
    interface Solve {
        double[] run(Comparison comparison, SolverRunner.Purpose purpose);
    }

    private final PointInputs inputs;
    private final PointValues values;
    private final Solve solve;
    private final boolean stochastic;
    private final List<Part> parts = new ArrayList<>();
    private final List<Part> partOfRow = new ArrayList<>();
    private double total;

    ConditionsComparison(
            SweepData data,
            Likelihood likelihood,
            List<DataRow> rows,
            Function<List<DataRow>, Comparison> comparisonOf,
            Solve solve,
            boolean stochastic,
            PointInputs inputs,
            PointValues values) {
        super(data, likelihood, rows);
        this.inputs = inputs;
        this.values = values;
        this.solve = solve;
        this.stochastic = stochastic;
        for (List<DataRow> alike : SweepData.byCondition(rows)) {
            Part part = new Part(comparisonOf.apply(alike), partOfRow.size());
            parts.add(part);
            alike.forEach(row -> partOfRow.add(part));
        }
    }

    @Override
    void update(SolverRunner.Purpose purpose) {
        total = 0;
        inEachCondition(part -> {
            part.parameters = solve.run(part.comparison, purpose);
            total += part.comparison.logLikelihood();
            System.arraycopy(part.comparison.readouts, 0, readouts, part.firstRow, part.comparison.readouts.length);
        });
        if (data.particles().isPresent()) {
            values.numbers()[values.slotOfColumn(SweepData.FEWEST_EFFECTIVE.name())] = fewestEffective();
        }
    }

    /** Gives each condition's comparison to an action, while the point has that condition's values. */
    void forEach(Consumer<Comparison> action) {
        inEachCondition(part -> action.accept(part.comparison));
    }

    private void inEachCondition(Consumer<Part> action) {
        long seed = values.seed();
        try {
            inputs.temporarily(() -> {
                for (int index = 0; index < parts.size(); index++) {
                    Cancellation.check();
                    Part part = parts.get(index);
                    // A product of random estimates is unbiased only if they are independent.
                    values.setSeed(stochastic ? RandomStreams.derive(seed, index) : seed);
                    Outcome outcome = Outcome.of(() -> {
                        inputs.setCondition(part.condition());
                        action.accept(part);
                    });
                    if (outcome.status() != Status.OK) {
                        outcome.rethrow(prefix(part));
                    }
                }
            });
        } finally {
            values.setSeed(seed);
        }
    }

    private String prefix(Part part) {
        return "for " + DataRow.describe(data.observationModel().conditionNames(), part.condition()) + ", ";
    }

    @Override
    double logLikelihood() {
        return total;
    }

    @Override
    void prepareFor(int row) {
        likelihood.setParameters(partOfRow.get(row).parameters);
    }

    @Override
    Optional<Map<Integer, Observation.Summary>> filtered() {
        if (data.particles().isEmpty()) {
            return Optional.empty();
        }
        int measures = data.observationModel().measures().size();
        Map<Integer, Observation.Summary> all = new HashMap<>();
        for (Part part : parts) {
            part.comparison
                    .filtered()
                    .orElseThrow()
                    .forEach((cell, summary) -> all.put(part.firstRow * measures + cell, summary));
        }
        return Optional.of(all);
    }

    @Override
    Stream<Likelihood.Impossibility> impossible() {
        return parts.stream().flatMap(part -> {
            prepareFor(part.firstRow);
            return part.comparison.impossible().toList().stream();
        });
    }

    @Override
    Optional<String> warning() {
        return parts.stream()
                .flatMap(part -> part.comparison.warning().map(text -> prefix(part) + text).stream())
                .findFirst();
    }

    @Override
    int particles() {
        return parts.stream()
                .mapToInt(part -> part.comparison.particles())
                .max()
                .orElse(0);
    }

    @Override
    double fewestEffective() {
        return parts.stream()
                .mapToDouble(part -> part.comparison.fewestEffective())
                .min()
                .orElse(Double.NaN);
    }
}
