package org.episweep.solvers.inference.likelihood;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.capability.ParticleModel;
import org.episweep.solvers.capability.Particles;
import org.episweep.solvers.numerics.random.Genealogy;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.jspecify.annotations.Nullable;

/**
 * The bootstrap particle filter (Gordon, Salmond and Smith 1993). At each time of the data it advances the particles, weighs each by the
 * density of the observations, and resamples them. The product of the mean weights is an unbiased estimate of the likelihood. It is for
 * one thread.
 */
public final class ParticleFilter {
    /** The log weights, the weights, and a whole number for each of resampling and the history. */
    private static final int NUMBERS_OF_PARTICLE = 3;

    /** The particles have the streams from 0 up. */
    private static final long RESAMPLING_STREAM = -1;

    private static final long PREDICTING_STREAM = -2;

    /** What is wanted of a run, beside the likelihood. Neither choice changes the particles. */
    public enum Extra {
        NOTHING,
        /** What the particles predict of each observation before they see it. */
        PREDICTIONS,
        /** The read-outs along the history of one particle, which is drawn given all the data. */
        HISTORY
    }

    /**
     * The result of a run.
     *
     * @param fewestEffective the least effective number of particles at any time, which was {@code timeOfFewest}
     * @param impossible names the observation that no particle could explain, if there was one
     * @param predictions by a cell's index among {@link Observation#allIn}
     * @param history for each row, the values of the read-outs
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Estimate(
            double logLikelihood,
            double fewestEffective,
            double timeOfFewest,
            int particles,
            @Nullable String impossible,
            Map<Integer, Observation.Summary> predictions,
            double[][] history) {}

    /** The rows of the data at one time, in the file's order, each with the index of its schedule. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Moment(double time, int[] rows, int[] schedules) {}

    private final Likelihood likelihood;
    private final ModelPredictions layout;
    private final List<DataRow> rows;
    private final List<Observation> cells;
    private final List<Moment> moments;
    private final int measures;
    private final boolean usesData;

    /**
     * Prepares to filter some rows.
     *
     * @param usesData false to leave the particles unweighed, for a prediction from the prior alone
     */
    public ParticleFilter(Likelihood likelihood, ModelPredictions layout, List<DataRow> rows, boolean usesData) {
        this.likelihood = likelihood;
        this.layout = layout;
        this.rows = rows;
        this.usesData = usesData;
        cells = Observation.allIn(rows, likelihood.model());
        measures = likelihood.model().measures().size();
        int[] scheduleOfRow = layout.scheduleOfEachRow();
        moments = IntStream.range(0, rows.size())
                .boxed()
                .collect(Collectors.groupingBy(row -> rows.get(row).time(), TreeMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(same -> new Moment(
                        same.getKey(),
                        same.getValue().stream().mapToInt(row -> row).toArray(),
                        same.getValue().stream()
                                .mapToInt(row -> scheduleOfRow[row])
                                .toArray()))
                .toList();
    }

    /** Filters the data at a point, and has the solver set its results unless the data are impossible. */
    public Estimate run(ParticleModel.Source source, Point point, double[] extraValues, Extra extra, Results results) {
        layout.requireAfterStart(point);
        int numbers = NUMBERS_OF_PARTICLE
                + (extra == Extra.NOTHING
                        ? 0
                        : 4 * (likelihood.model().readouts().size() + 4));
        try (Particles particles = source.start(point, extraValues, layout.schedules(), numbers, results)) {
            return new Run(particles, point.seed(), extra).filter();
        }
    }

    /** One run of the filter. */
    private final class Run {
        private final Particles particles;
        private final Extra extra;
        private final RandomDraws resampling;
        private final RandomDraws predicting;
        private final ParticleWeights weights;
        private final @Nullable Genealogy genealogy;
        private final Map<Integer, Observation.Summary> predictions = new HashMap<>();

        /** For each schedule, its latest reading. */
        private final double[][][] readings;

        Run(Particles particles, long seed, Extra extra) {
            this.particles = particles;
            this.extra = extra;
            resampling = new RandomDraws(seed, RESAMPLING_STREAM);
            predicting = new RandomDraws(seed, PREDICTING_STREAM);
            weights = new ParticleWeights(particles.count());
            genealogy = extra == Extra.HISTORY ? new Genealogy(particles.count()) : null;
            readings = new double[layout.schedules().length][][];
        }

        Estimate filter() {
            double total = 0;
            double fewest = particles.count();
            double timeOfFewest = moments.get(0).time();
            for (Moment moment : moments) {
                particles.advanceTo(moment.time());
                Arrays.stream(moment.schedules())
                        .distinct()
                        .forEach(schedule -> readings[schedule] = particles.read(schedule));
                String impossible = weigh(moment);
                if (impossible != null) {
                    return new Estimate(
                            Double.NEGATIVE_INFINITY,
                            Double.NaN,
                            moment.time(),
                            particles.count(),
                            impossible,
                            predictions,
                            new double[0][]);
                }
                if (!weights.areEqual()) {
                    total += weights.logMean();
                    timeOfFewest = weights.effectiveSize() < fewest ? moment.time() : timeOfFewest;
                    fewest = Math.min(fewest, weights.effectiveSize());
                    weights.resample(resampling.openUniform(), this::copy);
                }
            }
            particles.finish();
            return new Estimate(total, fewest, timeOfFewest, particles.count(), null, predictions, history());
        }

        /** Weighs the particles by each observation of one time in turn. Returns the name of the first that none can explain, or null. */
        private @Nullable String weigh(Moment moment) {
            for (int i = 0; i < moment.rows().length; i++) {
                int index = moment.rows()[i];
                DataRow row = rows.get(index);
                ReadoutColumns readouts = layout.columnsOf(index, readings[moment.schedules()[i]]);
                for (int particle = 0; genealogy != null && particle < particles.count(); particle++) {
                    genealogy.append(particle, readouts.of(particle).clone());
                }
                for (int measure = 0; measure < measures; measure++) {
                    Observation cell = cells.get(index * measures + measure);
                    Optional<Observation.Summary> predicted =
                            extra == Extra.PREDICTIONS ? predict(cell, readouts) : Optional.empty();
                    double before = predicted.isPresent() ? weights.logMean() : 0;
                    boolean possible = cell.isEmpty()
                            || !usesData
                            || weights.multiply(likelihood.logDensities(row, measure, readouts));
                    predicted.ifPresent(summary -> predictions.put(
                            cell.row() * measures + cell.measure(),
                            new Observation.Summary(
                                    summary.expected(),
                                    summary.predictive(),
                                    cell.isEmpty() ? null : weights.logMean() - before,
                                    null)));
                    if (!possible) {
                        return likelihood.describe(row, measure);
                    }
                }
            }
            return null;
        }

        /** The mixture of the particles' distributions for a cell, under their present weights. */
        private Optional<Observation.Summary> predict(Observation cell, ReadoutColumns readouts) {
            return cell.predict(
                    weights.normalised(),
                    (arguments, particle) -> likelihood.copyArguments(
                            rows.get(cell.row()), cell.measure(), readouts.of(particle), arguments, 0),
                    predicting);
        }

        private void copy(int from, int to) {
            particles.copy(from, to);
            if (genealogy != null) {
                genealogy.copy(from, to);
            }
        }

        private double[][] history() {
            if (genealogy == null) {
                return new double[0][];
            }
            double[][] byRow = new double[rows.size()][];
            Iterator<double[]> records = genealogy
                    .historyOf((int) (predicting.uniform() * particles.count()))
                    .iterator();
            moments.forEach(moment -> Arrays.stream(moment.rows()).forEach(row -> byRow[row] = records.next()));
            return byRow;
        }
    }
}
