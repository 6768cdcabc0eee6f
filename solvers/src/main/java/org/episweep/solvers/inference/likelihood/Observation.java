package org.episweep.solvers.inference.likelihood;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.episweep.solvers.inference.diagnostics.LeaveOneOut;
import org.episweep.solvers.numerics.distribution.CentralInterval;
import org.episweep.solvers.numerics.distribution.Distribution;
import org.episweep.solvers.numerics.random.LogWeights;
import org.episweep.solvers.numerics.random.OrderStatistics;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.jspecify.annotations.Nullable;

/**
 * One cell of the data, which a posterior predicts.
 *
 * @param row the index of its row among the point's rows
 * @param observed NaN for an empty cell
 * @param units for a frequency, the number of units over all the outcomes, or NaN if that is not known */
public record Observation(int row, int measure, ObservationFamily family, double observed, double units)
        implements Serializable {
    /** The most arguments that any family has. */
    public static final int MAX_ARGUMENTS = 2;

    static final CentralInterval NO_INTERVAL = new CentralInterval(Double.NaN, Double.NaN);

    /** The predictive interval comes from about this many random values, however few the draws are. */
    private static final int PREDICTIVE_SAMPLE = 4000;

    /** Of very many draws, which are in random order, only the first so many give one. */
    private static final int MAX_PREDICTED = 20_000;

    /**
     * What a posterior or a filter says of an observation. The last two are null for an empty cell.
     *
     * @param expected the median over the draws of the distribution's mean
     * @param predictive the central 95% of a new observation
     * @param logDensity the log of the mean density over the draws
     * @param leftOut for a frequency, it is for leaving out one of the units that had this outcome, and null if none had
     */
    public record Summary(
            double expected,
            CentralInterval predictive,
            @Nullable Double logDensity,
            @Nullable LeaveOneOut leftOut) implements Serializable {}

    /** Every cell of the measures' columns, row by row. */
    public static List<Observation> allIn(List<DataRow> rows, ObservationModel model) {
        List<Measure> measures = model.measures();
        Map<Optional<List<Object>>, double[]> totals = new HashMap<>();
        for (DataRow row : rows) {
            double[] total = totals.computeIfAbsent(model.stratum(row), none -> new double[measures.size()]);
            Arrays.setAll(total, measure -> total[measure] + (row.has(measure) ? row.cells()[measure] : 0));
        }
        List<Observation> all = new ArrayList<>();
        for (int row = 0; row < rows.size(); row++) {
            Optional<List<Object>> stratum = model.stratum(rows.get(row));
            double[] units = Objects.requireNonNull(totals.get(stratum));
            for (int measure = 0; measure < measures.size(); measure++) {
                all.add(new Observation(
                        row,
                        measure,
                        measures.get(measure).family(),
                        rows.get(row).cells()[measure],
                        stratum.isPresent() ? units[measure] : Double.NaN));
            }
        }
        return all;
    }

    /** Whether the cell has a distribution, which a frequency among an unknown number of units does not. */
    boolean isPredictable() {
        return family != ObservationFamily.FREQUENCY || !Double.isNaN(units);
    }

    public boolean isEmpty() {
        return Double.isNaN(observed);
    }

    /** How many observations the cell stands for in the leave-one-out score. */
    public double multiplicity() {
        return family == ObservationFamily.FREQUENCY ? observed : 1;
    }

    /**
     * Summarises the mixture of the distributions that a filter's particles give this cell, with their mean for its expected value. The
     * result is empty unless every particle with a weight gives one.
     *
     * @param weights of the particles, adding up to 1
     * @param argumentsOf fills an array with a particle's arguments, of which the first is NaN if it gives none
     */
    Optional<Summary> predict(double[] weights, ObjIntConsumer<double[]> argumentsOf, RandomDraws random) {
        double[] arguments = new double[MAX_ARGUMENTS];
        int[] chosen = LogWeights.resample(weights, PREDICTIVE_SAMPLE, random.openUniform());
        double[] predicted = new double[chosen.length];
        double mean = 0;
        for (int particle = 0, next = 0; particle < weights.length; particle++) {
            if (weights[particle] > 0) {
                argumentsOf.accept(arguments, particle);
                if (Double.isNaN(arguments[0])) {
                    return Optional.empty();
                }
                mean += weights[particle] * family.mean(arguments, units);
            }
            for (; next < chosen.length && chosen[next] == particle; next++) {
                predicted[next] = family.distribution(arguments, units).sample(random);
            }
        }
        return Optional.of(new Summary(mean, intervalOf(predicted), null, null));
    }

    private static CentralInterval intervalOf(double[] sample) {
        double[] sorted = OrderStatistics.sorted(sample);
        return new CentralInterval(
                OrderStatistics.observedQuantile(sorted, CentralInterval.TAIL),
                OrderStatistics.observedQuantile(sorted, 1 - CentralInterval.TAIL));
    }

    /**
     * Summarises the distributions that the draws give this cell, or returns nothing unless every draw gives one.
     *
     * @param joined {@link #MAX_ARGUMENTS} numbers for each draw, of which the first is NaN if it gives none
     */
    public Optional<Summary> summarise(double[] joined, RandomDraws random) {
        List<double[]> arguments = IntStream.range(0, joined.length / MAX_ARGUMENTS)
                .mapToObj(draw -> Arrays.copyOfRange(joined, draw * MAX_ARGUMENTS, (draw + 1) * MAX_ARGUMENTS))
                .toList();
        if (arguments.stream().anyMatch(each -> Double.isNaN(each[0]))) {
            return Optional.empty();
        }
        int copies = Math.max(1, PREDICTIVE_SAMPLE / arguments.size());
        double[] means = new double[arguments.size()];
        double[] logDensities = new double[arguments.size()];
        double[] predicted = new double[copies * Math.min(MAX_PREDICTED, arguments.size())];
        ObservationFamily.LogDensity density = family.newLogDensity();
        for (int draw = 0; draw < means.length; draw++) {
            logDensities[draw] = isEmpty() ? 0 : density.at(observed, arguments.get(draw));
            if (!isPredictable()) {
                continue;
            }
            means[draw] = family.mean(arguments.get(draw), units);
            Distribution distribution = family.distribution(arguments.get(draw), units);
            for (int copy = 0; copy < copies && draw < MAX_PREDICTED; copy++) {
                predicted[draw * copies + copy] = distribution.sample(random);
            }
        }

        return Optional.of(new Summary(
                isPredictable() ? OrderStatistics.quantile(OrderStatistics.sorted(means), 0.5) : Double.NaN,
                isPredictable() ? intervalOf(predicted) : NO_INTERVAL,
                isEmpty() ? null : LogWeights.logMean(logDensities),
                isEmpty() || multiplicity() == 0
                        ? null
                        : LeaveOneOut.of(Arrays.stream(logDensities)
                                .map(each -> each / multiplicity())
                                .toArray())));
    }
}
