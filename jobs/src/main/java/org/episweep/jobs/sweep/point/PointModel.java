package org.episweep.jobs.sweep.point;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.sweep.design.DrawsTable;
import org.episweep.jobs.sweep.design.PointInputs;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.design.Variable;
import org.episweep.jobs.sweep.file.PosteriorRequest;
import org.episweep.schemas.Column;
import org.episweep.schemas.Status;
import org.episweep.schemas.Words;
import org.episweep.solvers.inference.posterior.BayesianModel;
import org.episweep.solvers.inference.posterior.Particle;
import org.episweep.solvers.numerics.random.Moments;
import org.episweep.solvers.numerics.random.RandomStreams;
import org.jspecify.annotations.Nullable;

/** The current point of a sweep with {@code posterior}, as the sampler sees it. */
final class PointModel implements BayesianModel {
    private static final double[] NO_MISSES = {};

    /** How many estimates of the likelihood show its spread. */
    private static final int NOISE_TRIALS = 30;

    /** Above this standard deviation of the log-likelihood, chains stick (Doucet and others 2015). About 1 is best. */
    private static final double MAX_SPREAD = 1.5;

    /**
     * All that the results need to know of one draw.
     *
     * @param numbers the value in each of {@link #reportedSlots}, and likewise {@code objects} for texts and lists
     * @param targets as {@link TargetRunner#rows} gives them
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record DrawValues(double[] numbers, @Nullable Object[] objects, double logPrior, double[][] targets)
            implements Serializable {}

    private final PointPrior prior;
    private final @Nullable EquationRunner equation;
    private final OutputCalculator outputs;
    private final PointValues values;
    private final boolean priorOnly;
    private final boolean stochastic;
    private final int[] reportedSlots;
    private final int likelihoodSlot;
    private final Runnable solve = this::solve;

    PointModel(
            Sweep sweep,
            PosteriorRequest request,
            @Nullable EquationRunner equation,
            OutputCalculator outputs,
            PointInputs inputs,
            PointValues values) {
        this.equation = equation;
        this.outputs = outputs;
        this.values = values;
        prior = new PointPrior(sweep.variables(), inputs, values);
        priorOnly = request.priorOnly();
        stochastic = sweep.descriptor().stochastic();
        reportedSlots = reportedColumns(sweep, request).stream()
                .mapToInt(column -> values.slotOfColumn(column.name()))
                .toArray();
        likelihoodSlot = values.slotOfColumn(SweepData.LOG_LIKELIHOOD.name());
    }

    /** The columns of {@code points} whose values differ from draw to draw. */
    static List<Column> reportedColumns(Sweep sweep, PosteriorRequest request) {
        List<Column> outputs = Sweep.storedOutputs(sweep.descriptor());
        return Stream.concat(
                        DrawsTable.variables(sweep.variables()).stream().map(Variable::column),
                        outputs.stream()
                                .limit(outputs.size() - request.columns().size()))
                .toList();
    }

    @Override
    public PointPrior prior() {
        return prior;
    }

    @Override
    public Score score(double[] unknowns, long seed) {
        Outcome outcome = evaluate(unknowns, seed);
        if (outcome.status() != Status.OK) {
            return new Score(
                    Double.NEGATIVE_INFINITY, NO_MISSES, outcome.status() == Status.FAILED ? outcome.message() : null);
        }
        TargetRunner targets = outputs.targets();
        if (priorOnly || targets == null) {
            return new Score(priorOnly ? 0 : values.numbers()[likelihoodSlot], NO_MISSES, null);
        }
        return new Score(targets.withoutRanges(), targets.misses(), null);
    }

    @Override
    public List<String> obstacles(double[] unknowns, long seed) {
        Outcome outcome = evaluate(unknowns, seed);
        return outcome.status() == Status.OK
                ? outputs.impossibilities()
                : List.of("the row would be " + outcome.status().label() + ", because " + outcome.message());
    }

    @Override
    public Optional<String> adviceOnNoise(double[] unknowns, long seed) {
        LikelihoodRunner likelihood = likelihood();
        if (likelihood == null || evaluate(unknowns, seed).status() != Status.OK || likelihood.particles() == 0) {
            return Optional.empty();
        }
        int particles = likelihood.particles();
        Moments finite = Moments.of(IntStream.range(0, NOISE_TRIALS)
                .mapToDouble(trial ->
                        score(unknowns, RandomStreams.derive(seed, trial)).logLikelihood())
                .filter(Double::isFinite)
                .toArray());
        double spread = Math.sqrt(finite.variance());
        long lost = NOISE_TRIALS - (long) finite.count();
        if (spread <= MAX_SPREAD && lost <= NOISE_TRIALS / 3) {
            return Optional.empty();
        }
        // The variance falls in proportion to the particles.
        double factor = Math.max(finite.variance(), 3.0 * NOISE_TRIALS / Math.max(1, finite.count()));
        return Optional.of("with " + Words.count(particles, "particle")
                + ", log_likelihood has a standard deviation of " + Words.number(spread, 2)
                + (lost > 0 ? " and is -inf in " + lost + " of " + NOISE_TRIALS + " runs" : "")
                + ", where about 1 is best; try replicates: "
                + new BigDecimal(particles * factor)
                        .round(new MathContext(2, RoundingMode.UP))
                        .longValue());
    }

    /** Repeats a draw's evaluation, after which {@link #drawValues} and {@link #likelihood} describe it. */
    void repeat(Particle draw) {
        Optional<LikelihoodRunner> likelihood = Optional.ofNullable(likelihood());
        likelihood.ifPresent(runner -> runner.keepArguments(true));
        Outcome outcome = evaluate(draw.values(), draw.seed());
        likelihood.ifPresent(runner -> runner.keepArguments(false));
        outcome.rethrow("the solver accepted a draw once, and refused it the second time: ");
    }

    DrawValues drawValues(Particle draw) {
        TargetRunner targets = outputs.targets();
        return new DrawValues(
                values.numbersIn(reportedSlots),
                Arrays.stream(reportedSlots)
                        .mapToObj(slot -> values.objects()[slot])
                        .toArray(),
                prior.logDensity(draw.values()),
                targets == null ? new double[0][] : targets.rows());
    }

    /** The comparison with the data, or null if the sweep has only targets. */
    @Nullable
    LikelihoodRunner likelihood() {
        return outputs.likelihood();
    }

    private Outcome evaluate(double[] unknowns, long seed) {
        long pointSeed = values.seed();
        // With the same seed, a deterministic solver that reads no unknown is solved only once.
        values.setSeed(stochastic ? seed : pointSeed);
        prior.moveTo(unknowns);
        Outcome outcome = Outcome.of(solve);
        values.setSeed(pointSeed);
        return outcome;
    }

    private void solve() {
        if (equation != null) {
            equation.solve();
        }
        outputs.computeWithoutDetails();
    }
}
